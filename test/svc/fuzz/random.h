#pragma once

#include "runtime.h"

static u64 random_state;

// The kernel's entropy follows --seed, and differs from one process to the next.
static inline void seed_random(void) { random_state = SVC(GetInfo, 0, 11, 0, 0).x[1]; }

// SplitMix64
static inline u64 random_bits(void) {
  u64 bits = random_state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

static inline u64 below(u64 limit) { return limit ? random_bits() % limit : 0; }
static inline bool one_in(u64 times) { return below(times) == 0; }

#define ONE_OF(...) ((const u64[]){__VA_ARGS__})[below(COUNT_OF(((const u64[]){__VA_ARGS__})))]

// Anything, and mostly at or beside a power of two.
static inline u64 wild_number(void) {
  const u64 edge = (1ul << below(64)) + below(3) - 1;
  return ONE_OF(edge, -edge, edge & -PAGE_SIZE, -1, random_bits() >> below(64));
}
