// Checks for C guests. `expectChecksPass` in guests.ts reads what they print.
#pragma once

#include "runtime.h"

static int check_count, failure_count;

static inline bool check_equal(u64 seen, u64 expected, const char* what, const char* file, int line) {
  __atomic_fetch_add(&check_count, 1, __ATOMIC_RELAXED);
  if (seen == expected) return true;
  __atomic_fetch_add(&failure_count, 1, __ATOMIC_RELAXED);
  print("FAIL %s:%d: %s is 0x%lx, not 0x%lx", file, line, what, seen, expected);
  return false;
}

#define CHECK_EQUAL(seen, expected) check_equal((u64)(seen), (u64)(expected), #seen, __FILE__, __LINE__)
#define CHECK(condition) check_equal(!!(condition), true, #condition, __FILE__, __LINE__)
#define CHECK_OK(result) check_equal((Result)(result), 0, #result, __FILE__, __LINE__)

// main returns this.
static inline int finish_checks(void) {
  print("%d checks, %d failed", check_count, failure_count);
  return failure_count != 0;
}
