// Two threads race on different cores, so any change to the schedule or the clock changes what is printed.
#include "runtime.h"

enum { ROUNDS = 6, NAPPERS = 40 };

volatile u64 trail = 1;
volatile int finished_rounds, should_spin, should_crash;
int atomic_count;

__attribute__((noipa)) u64 mix(u64 value, u64 salt) { return value % 3 ? value * 31 + salt : (value >> 1) ^ salt; }

__attribute__((noipa)) void finish_round(int round, const char* name) {
  finished_rounds = round + 1;
  __atomic_fetch_add(&atomic_count, 1, __ATOMIC_RELAXED);
  print("%s %d: %lx at %lu", name, round, trail, now_ns());
}

static void rival(void* unused) {
  (void)unused;
  for (;;) trail = trail * 5 + 3;
}

// Their timers cut the slices short, so that steps and breakpoints meet the ends of many.
static void nap(void* ns) { sleep_ns((s64)ns); }

int main(void) {
  for (s64 index = 0; index < NAPPERS; index++) start_thread(nap, (void*)(30000 + index * 37), MAIN_PRIORITY - 1, 0);
  start_thread(rival, NULL, MAIN_PRIORITY, 1);
  for (int round = 0; round < ROUNDS; round++) {
    for (int turn = 0; turn < 20000; turn++) trail = mix(trail, turn);
    finish_round(round, "round");
    sleep_ns(1000);
  }
  while (should_spin) continue;
  if (should_crash) *(volatile int*)(u64)should_crash = 0;
  return 0;
}
