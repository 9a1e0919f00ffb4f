#include "runtime.h"

#define STACK_SIZE (16 * PAGE_SIZE)
#define HANDLE_WORD (0x1e4 / 4)
#define HAS_WAITERS 0x40000000u
#define TIMED_OUT RESULT(1, 117)

typedef struct __attribute__((aligned(16))) {
  void (*function)(void*);
  void* argument;
  Handle handle;
} Launch;

Handle current_thread(void) { return local_region()[HANDLE_WORD]; }

void set_current_thread(Handle handle) { local_region()[HANDLE_WORD] = handle; }

static void enter(const Launch* launch) {
  set_current_thread(launch->handle);
  launch->function(launch->argument);
  SVC(ExitThread);
}

Handle start_thread(void (*function)(void*), void* argument, int priority, int core) {
  Launch* const launch = (Launch*)((u8*)allocate_pages(STACK_SIZE) + STACK_SIZE) - 1;
  const SvcReturn created = SVC(CreateThread, 0, enter, launch, launch, priority, core);
  require(created.result);
  *launch = (Launch){function, argument, created.x[1]};
  require(SVC(StartThread, launch->handle).result);
  return launch->handle;
}

void join_thread(Handle thread) {
  require(wait_for(thread, FOREVER));
  require(SVC(CloseHandle, thread).result);
}

Result wait_for(Handle handle, s64 timeout_ns) { return SVC(WaitSynchronization, 0, &handle, 1, timeout_ns).result; }

void sleep_ns(s64 ns) { SVC(SleepThread, ns); }

u64 now_ns(void) {
  u64 ticks;
  asm volatile("mrs %0, cntpct_el0" : "=r"(ticks));
  return ticks * 625 / 12;
}

static bool replace(Mutex* mutex, u32 expected, u32 value) {
  return __atomic_compare_exchange_n(mutex, &expected, value, false, __ATOMIC_ACQ_REL, __ATOMIC_RELAXED);
}

void lock(Mutex* mutex) {
  const Handle self = current_thread();
  while (!replace(mutex, 0, self)) {
    const u32 held = __atomic_load_n(mutex, __ATOMIC_RELAXED);
    if (!held || !replace(mutex, held, held | HAS_WAITERS)) continue;
    require(SVC(ArbitrateLock, held & ~HAS_WAITERS, mutex, self).result);
    if ((__atomic_load_n(mutex, __ATOMIC_ACQUIRE) & ~HAS_WAITERS) == self) return;
  }
}

void unlock(Mutex* mutex) {
  if (!replace(mutex, current_thread(), 0)) require(SVC(ArbitrateUnlock, mutex).result);
}

Result wait_for_condition(Condition* condition, Mutex* mutex, s64 timeout_ns) {
  const Result result = SVC(WaitProcessWideKeyAtomic, mutex, condition, current_thread(), timeout_ns).result;
  if (result == TIMED_OUT) lock(mutex);
  return result;
}

void signal_condition(Condition* condition, int count) { SVC(SignalProcessWideKey, condition, count); }
