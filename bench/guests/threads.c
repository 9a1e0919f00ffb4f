// As many threads as its argument says each sleep, and take a shared lock, the same number of times.
#include "runtime.h"

enum { MAX_THREADS = 500, ROUNDS = 2000 };

static Mutex mutex;

static void work(void* argument) {
  const u64 index = (u64)argument;
  for (int round = 0; round < ROUNDS; round++) {
    sleep_ns(1000000 + 1000 * index);
    lock(&mutex);
    for (volatile int step = 0; step < 100; step++) continue;
    unlock(&mutex);
  }
}

int main(void) {
  static Handle threads[MAX_THREADS];
  u64 count = 0;
  for (const char* at = environment.command_line; *at; at++)
    count = *at >= '0' && *at <= '9' ? 10 * count + (*at - '0') : 0;
  if (count > MAX_THREADS) return 1;
  print("begun");
  for (u64 index = 0; index < count; index++) threads[index] = start_thread(work, (void*)index, 50, index % 3);
  for (u64 index = 0; index < count; index++) join_thread(threads[index]);
  print("done");
  return 0;
}
