#pragma once

#include "types.h"

#define MAIN_PRIORITY 44

// The thread's local region, which starts with its message buffer.
static inline u32* local_region(void) {
  u32* region;
  asm volatile("mrs %0, tpidrro_el0" : "=r"(region));
  return region;
}

Handle current_thread(void);
void set_current_thread(Handle handle);

// Starts a thread on a stack of its own. It ends when the function returns.
Handle start_thread(void (*function)(void*), void* argument, int priority, int core);
void join_thread(Handle thread);

// Returns the result of waiting for one object.
Result wait_for(Handle handle, s64 timeout_ns);
void sleep_ns(s64 ns);
u64 now_ns(void);

// Both start as 0.
typedef u32 Mutex;
typedef u32 Condition;

void lock(Mutex* mutex);
void unlock(Mutex* mutex);
// Returns with the mutex held, also after a time-out.
Result wait_for_condition(Condition* condition, Mutex* mutex, s64 timeout_ns);
// A count of 0 wakes all.
void signal_condition(Condition* condition, int count);
