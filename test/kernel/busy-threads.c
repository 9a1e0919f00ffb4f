// Threads on every core race for a counter, a lock and the clock, and print what they saw. Nothing but a deterministic
// scheduler makes the output the same twice.
#include "runtime.h"

enum { WORKERS = 6, ROUNDS = 40, GET_LANGUAGE_CODE = 0 };

static volatile u64 unguarded;
static u64 guarded;
static Mutex mutex;
static Handle settings;

static void work(void* argument) {
  const u64 worker = (u64)argument;
  for (int round = 0; round < ROUNDS; round++) {
    for (u64 step = 0; step < 20000 + 3000 * worker; step++) unguarded = unguarded * 31 + worker;
    lock(&mutex);
    for (int step = 0; step < 30000; step++) *(volatile u64*)&guarded += 1;
    unlock(&mutex);
    u64 language;
    require(CALL(settings, GET_LANGUAGE_CODE, OUT(language)));
    if (round % 8 == 0) sleep_ns(50000 * worker);
    if (round % 10 == 0) print("worker %lu at %lu ns saw %016lx", worker, now_ns(), unguarded);
  }
}

int main(void) {
  settings = open_service("set");
  Handle workers[WORKERS];
  for (u64 index = 0; index < WORKERS; index++)
    workers[index] = start_thread(work, (void*)index, index < 3 ? 59 : 50, index % 3);
  for (int index = 0; index < WORKERS; index++) join_thread(workers[index]);
  print("guarded %lu, entropy %016lx", guarded, SVC(GetInfo, 0, 11).x[1]);
  return 0;
}
