#pragma once

#include "../../svc/fuzz/random.h"

#define ANY(pool) pool[below(COUNT_OF(pool))]

static inline void damage(u32* words, u32 count) {
  while (count > 0 && one_in(6)) {
    u32* const word = &words[below(count)];
    *word = one_in(2) ? wild_number() : *word ^ 1u << below(32);
  }
}
