// Mutexes, condition variables, and the priority that an owner inherits.
#include "expect.h"

#define HAS_WAITERS 0x40000000u
#define PRIORITY_OF(thread) ((u32)SUCCEEDS(GetThreadPriority, 0, thread))

static Mutex mutex, outer_mutex;
static Condition condition;

static void refusing(void) {
  FAILS(InvalidCurrentMemory, ArbitrateLock, BAD_HANDLE, KERNEL_ADDRESS + 1, 0);
  FAILS(InvalidCurrentMemory, ArbitrateUnlock, KERNEL_ADDRESS + 1);
  FAILS(InvalidCurrentMemory, WaitProcessWideKeyAtomic, KERNEL_ADDRESS + 1, &condition, 0, 0);
  FAILS(InvalidAddress, ArbitrateLock, BAD_HANDLE, UNMAPPED + 2, 0);
  FAILS(InvalidAddress, ArbitrateUnlock, UNMAPPED + 2);
  FAILS(InvalidAddress, WaitProcessWideKeyAtomic, UNMAPPED + 2, &condition, 0, 0);
  FAILS(InvalidCurrentMemory, ArbitrateLock, BAD_HANDLE, UNMAPPED, 0);
  FAILS(InvalidCurrentMemory, ArbitrateUnlock, __rodata_start);
  FAILS(InvalidCurrentMemory, WaitProcessWideKeyAtomic, UNMAPPED, &condition, 0, MILLISECOND);

  // The owner is looked up only if the word still names it.
  mutex = BAD_HANDLE;
  SUCCEEDS(ArbitrateLock, BAD_HANDLE, &mutex, 0);
  mutex |= HAS_WAITERS;
  FAILS(InvalidHandle, ArbitrateLock, BAD_HANDLE, &mutex, 0);
  SUCCEEDS(ArbitrateUnlock, &mutex);
  CHECK_EQUAL(mutex, 0);
}

static void note_when_locked(void* letter) {
  lock(&mutex);
  note(mutex & HAS_WAITERS ? (u64)letter : (u64)letter - 'a' + 'A');
  unlock(&mutex);
}

static void handing_over(void) {
  lock(&mutex);
  const int priorities[] = {40, 35, 40, 30};
  for (int index = 0; index < 4; index++) {
    start_thread(note_when_locked, LETTER("cbda"[index]), priorities[index], 1);
    settle();
  }
  CHECK_EQUAL(mutex, current_thread() | HAS_WAITERS);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 30);
  unlock(&mutex);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), MAIN_PRIORITY);
  settle();
  CHECK_NOTES("abcD");
}

static void lock_both(void*) {
  lock(&outer_mutex);
  note_when_locked(LETTER('b'));
  unlock(&outer_mutex);
}

static void lock_outer(void*) {
  lock(&outer_mutex);
  note('o');
  unlock(&outer_mutex);
}

static void chains(void) {
  lock(&mutex);
  const Handle middle = start_thread(lock_both, 0, 40, 0), last = start_thread(lock_outer, 0, 30, 0);
  CHECK_EQUAL(PRIORITY_OF(middle), 30);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 30);
  SUCCEEDS(SetThreadPriority, last, 42);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 40);
  SUCCEEDS(SetThreadPriority, last, 25);
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, 50);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 25);

  // A thread of a priority in between cannot come between them.
  start_thread(note_argument, LETTER('x'), 35, 0);
  note('m');
  unlock(&mutex);
  CHECK_NOTES("mBox");
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 50);
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, MAIN_PRIORITY);
}

static void lock_and_exit(void*) { lock(&mutex); }

static void wait_for_dead_owner(void*) {
  mutex |= HAS_WAITERS;
  FAILS(InvalidState, ArbitrateLock, mutex & ~HAS_WAITERS, &mutex, current_thread());
  note('w');
}

static void dead_owner(void) {
  const Handle owner = start_thread(lock_and_exit, 0, 30, 0);
  start_thread(wait_for_dead_owner, 0, 30, 0);
  settle();
  note('m');
  SUCCEEDS(CloseHandle, owner);
  settle();
  CHECK_NOTES("mw");
  mutex = 0;
}

static void note_when_signalled(void* letter) {
  lock(&mutex);
  SUCCEEDS(WaitProcessWideKeyAtomic, &mutex, (u8*)&condition + 1, current_thread(), FOREVER);
  CHECK_EQUAL(mutex & ~HAS_WAITERS, current_thread());
  note((u64)letter);
  unlock(&mutex);
}

static void conditions(void) {
  lock(&mutex);
  FAILS(TimedOut, WaitProcessWideKeyAtomic, &mutex, &condition, current_thread(), 0);
  CHECK_EQUAL(mutex, 0);
  CHECK_EQUAL(condition, 1);
  SVC(SignalProcessWideKey, &condition, 1);
  CHECK_EQUAL(condition, 0);

  const int priorities[] = {40, 35, 40, 30};
  for (int index = 0; index < 4; index++)
    start_thread(note_when_signalled, LETTER("cbda"[index]), priorities[index], 0);
  signal_condition(&condition, 1);
  CHECK_NOTES("a");
  CHECK_EQUAL(condition, 1);

  lock(&mutex);
  signal_condition(&condition, -1);
  CHECK_EQUAL(condition, 0);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 35);
  note('m');
  unlock(&mutex);
  CHECK_NOTES("mbcd");
}

static void time_out(void*) {
  lock(&mutex);
  FAILS(TimedOut, WaitProcessWideKeyAtomic, &mutex, &condition, current_thread(), 3 * MILLISECOND);
  CHECK_EQUAL(mutex & ~HAS_WAITERS, environment.main_thread);
  note('t');
}

// A thread that has been signalled, and waits for the mutex, can still time out. It then lends its priority no more.
static void timing_out_behind_an_owner(void) {
  start_thread(time_out, 0, 30, 0);
  start_thread(note_when_signalled, LETTER('s'), 35, 0);
  lock(&mutex);
  signal_condition(&condition, 2);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 30);
  sleep_ns(10 * MILLISECOND);
  CHECK_EQUAL(PRIORITY_OF(CURRENT_THREAD), 35);
  unlock(&mutex);
  CHECK_NOTES("ts");
  CHECK_EQUAL(mutex, 0);
}

int main(void) {
  refusing();
  handing_over();
  chains();
  dead_owner();
  conditions();
  timing_out_behind_an_owner();
  return finish_checks();
}
