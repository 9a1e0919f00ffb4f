// Who runs when, and where.
#include "expect.h"

enum { YIELD = 0, YIELD_WITH_MIGRATION = -1, YIELD_TO_ANY = -2 };

static volatile bool should_stop;

static void spin_for(u64 ns) {
  for (const u64 end = now_ns() + ns; now_ns() < end;) continue;
}

static void spin_until_stopped(void* counter) {
  while (!should_stop) ++*(volatile u64*)counter;
}

static void stop_and_join(const Handle* threads, int count) {
  should_stop = true;
  while (count--) join_thread(threads[count]);
  should_stop = false;
}

static void note_core(void*) { note('0' + SVC(GetCurrentProcessorNumber).result); }

static void priority_order(void) {
  start_thread(note_argument, LETTER('d'), 50, 0);
  start_thread(note_argument, LETTER('b'), MAIN_PRIORITY, 0);
  start_thread(note_argument, LETTER('c'), MAIN_PRIORITY, 0);
  start_thread(note_argument, LETTER('a'), 43, 0);
  spin_for(25 * MILLISECOND);
  note('m');
  settle();
  CHECK_NOTES("ambcd");

  const Handle raised = start_thread(note_argument, LETTER('r'), 50, 0);
  SUCCEEDS(SetThreadPriority, raised, 40);
  note('m');
  start_thread(note_argument, LETTER('e'), 50, 0);
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, 50);
  note('m');
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, 51);
  note('m');
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, MAIN_PRIORITY);
  CHECK_NOTES("rmmem");
}

static void sleep_and_note(void* ms) {
  sleep_ns((u64)ms * MILLISECOND);
  note('0' + (u64)ms);
}

static void sleeping(void) {
  const u64 start = SVC(GetSystemTick).x[0];
  SVC(SleepThread, 10 * MILLISECOND);
  const u64 ticks = SVC(GetSystemTick).x[0] - start;
  CHECK(ticks >= 192000 && ticks < 193000);

  // Each timer takes the core from the spinning thread.
  for (u64 ms = 3; ms > 0; ms--) start_thread(sleep_and_note, (void*)ms, 30, 0);
  spin_for(4 * MILLISECOND);
  CHECK_NOTES("123");
}

static void yielding(void) {
  start_thread(note_argument, LETTER('e'), MAIN_PRIORITY, 0);
  start_thread(note_argument, LETTER('l'), 50, 0);
  SVC(SleepThread, -3);
  note('m');
  SVC(SleepThread, YIELD);
  note('m');
  SVC(SleepThread, YIELD_WITH_MIGRATION);
  note('m');
  SVC(SleepThread, YIELD_TO_ANY);
  note('m');
  CHECK_NOTES("memmlm");
}

static void migration(void) {
  u64 counter = 0;
  const Handle hog = start_thread(spin_until_stopped, &counter, 30, 1);
  const Handle stuck = start_thread(note_core, 0, MAIN_PRIORITY, 1);
  settle();
  CHECK_NOTES("");
  SUCCEEDS(SetThreadCoreMask, stuck, 1, 0b0110);
  spin_for(MILLISECOND);
  CHECK_NOTES("2");

  // A busy core takes a thread of another only when its own yields for that.
  SUCCEEDS(SetThreadCoreMask, start_thread(note_core, 0, MAIN_PRIORITY, 1), 1, 0b0011);
  SVC(SleepThread, YIELD);
  spin_for(MILLISECOND);
  CHECK_NOTES("");
  SVC(SleepThread, YIELD_WITH_MIGRATION);
  CHECK_NOTES("0");
  stop_and_join(&hog, 1);
}

// Returns how many of two equal threads that never yield get to run.
static int sharing(int priority, int core) {
  u64 counters[2] = {};
  Handle threads[2];
  for (int index = 0; index < 2; index++)
    threads[index] = start_thread(spin_until_stopped, counters + index, priority, core);
  sleep_ns(25 * MILLISECOND);
  stop_and_join(threads, 2);
  return (counters[0] > 0) + (counters[1] > 0);
}

static void time_slices(void) {
  CHECK_EQUAL(sharing(58, 1), 1);
  CHECK_EQUAL(sharing(59, 1), 2);
  CHECK_EQUAL(sharing(59, 3), 1);
  CHECK_EQUAL(sharing(63, 3), 2);
}

enum { INCREMENTS = 200000 };

static void increment(void* total) {
  for (int count = 0; count < INCREMENTS; count++) __atomic_fetch_add((u64*)total, 1, __ATOMIC_RELAXED);
}

static volatile u32 reserved_word, is_reserved;

static void overwrite_reserved_word(void*) {
  while (!is_reserved) continue;
  reserved_word = 1;
}

static void exclusives(void) {
  u64 total = 0;
  Handle threads[4];
  for (int core = 0; core < 4; core++) threads[core] = start_thread(increment, &total, 50, core);
  stop_and_join(threads, 4);
  CHECK_EQUAL(total, 4 * INCREMENTS);

  u32 value, failed;
  start_thread(overwrite_reserved_word, 0, 50, 1);
  asm volatile("ldxr %w0, [%1]" : "=r"(value) : "r"(&reserved_word) : "memory");
  is_reserved = true;
  while (!reserved_word) continue;
  asm volatile("stxr %w0, %w2, [%1]" : "=&r"(failed) : "r"(&reserved_word), "r"(value + 5) : "memory");
  CHECK_EQUAL(failed, 1);
  CHECK_EQUAL(reserved_word, 1);
}

static void critical_section(void*) {
  volatile u16* const disable_count = (u16*)local_region() + 0x80;
  volatile u16* const interrupt_flag = disable_count + 1;
  *disable_count = 1;
  spin_for(3 * MILLISECOND);
  note(*interrupt_flag ? 'p' : 'u');
  *disable_count = 0;
  SVC(SynchronizePreemptionState);
  note(*interrupt_flag ? 'P' : 'U');
}

static void pinning(void) {
  Handle thread = start_thread(critical_section, 0, 50, 0);
  sleep_ns(MILLISECOND);
  note('m');
  join_thread(thread);
  CHECK_NOTES("pmU");

  thread = start_thread(critical_section, 0, 50, 1);
  sleep_ns(MILLISECOND);
  SUCCEEDS(SetThreadActivity, thread, PAUSED);
  note('m');
  settle();
  SUCCEEDS(SetThreadActivity, thread, RUNNABLE);
  join_thread(thread);
  CHECK_NOTES("pmU");
}

int main(void) {
  priority_order();
  sleeping();
  yielding();
  migration();
  time_slices();
  exclusives();
  pinning();
  return finish_checks();
}
