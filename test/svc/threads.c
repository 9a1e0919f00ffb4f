// A thread's life, and what others can learn of it and do to it.
#include "expect.h"

enum { ANY_CORE = -1, PROCESS_CORE = -2, SAME_CORE = -3 };

typedef struct {
  u64 x[29], fp, lr, sp, pc;
  u32 pstate, padding;
  u64 v[32][2];
  u32 fpcr, fpsr;
  u64 tpidr;
} ThreadContext;

static volatile u64 progress;
static volatile bool should_stop;

static void count_until_stopped(void*) {
  while (!should_stop) progress++;
}

static void note_start(void* out) {
  u64* const seen = out;
  asm volatile("mrs %0, fpcr" : "=r"(seen[0]));
  seen[1] = (u64)local_region();
  seen[2] = local_region()[0];
  local_region()[0] = 1;
}

static void creating(void) {
  FAILS(InvalidCoreId, CreateThread, 0, 0, 0, 0, 64, 4);
  FAILS(InvalidCoreId, CreateThread, 0, 0, 0, 0, 44, ANY_CORE);
  FAILS(InvalidPriority, CreateThread, 0, 0, 0, 0, 64, 0);
  FAILS(InvalidPriority, CreateThread, 0, 0, 0, 0, 23, PROCESS_CORE);
  FAILS(InvalidHandle, StartThread, environment.process);
  FAILS(InvalidState, StartThread, CURRENT_THREAD);

  const u64 round_to_zero = 3 << 22, threads = in_use(Limit_Threads);
  u64 seen[3];
  for (int round = 0; round < 2; round++) {
    asm volatile("msr fpcr, %0" ::"r"(round_to_zero));
    const Handle thread = start_thread(note_start, seen, 50, PROCESS_CORE);
    asm volatile("msr fpcr, xzr");
    CHECK(SUCCEEDS(GetThreadId, 0, thread) > SUCCEEDS(GetThreadId, 0, CURRENT_THREAD));
    CHECK_EQUAL(SUCCEEDS(GetProcessId, 0, thread), SUCCEEDS(GetProcessId, 0, CURRENT_PROCESS));
    CHECK_EQUAL(wait_for(thread, 0), TimedOut);
    CHECK_OK(wait_for(thread, FOREVER));
    FAILS(InvalidState, StartThread, thread);
    CHECK_EQUAL(in_use(Limit_Threads), threads + 1);
    SUCCEEDS(CloseHandle, thread);
    CHECK_EQUAL(seen[0], round_to_zero);
    CHECK(seen[1] != (u64)local_region() && seen[1] % 0x200 == 0);
    CHECK_EQUAL(seen[2], 0);
  }
  FAILS(InvalidHandle, GetThreadId, 0, CURRENT_PROCESS);

  fill_handle_table(0);
  FAILS(OutOfHandles, CreateThread, 0, 0, 0, 0, 44, 0);
  empty_handle_table();
  CHECK_EQUAL(in_use(Limit_Threads), threads);
}

static void exit_early(void*) {
  note('a');
  SVC(ExitThread);
  note('b');
}

static void exiting(void) {
  SUCCEEDS(CloseHandle, start_thread(exit_early, 0, 50, 0));
  settle();
  CHECK_NOTES("a");
}

static void priorities(void) {
  FAILS(InvalidPriority, SetThreadPriority, BAD_HANDLE, 64);
  FAILS(InvalidPriority, SetThreadPriority, CURRENT_THREAD, 23);
  FAILS(InvalidPriority, SetThreadPriority, CURRENT_THREAD, -1);
  FAILS(InvalidHandle, SetThreadPriority, BAD_HANDLE, 44);
  FAILS(InvalidHandle, GetThreadPriority, 0, BAD_HANDLE);
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, 24);
  CHECK_EQUAL((u32)SUCCEEDS(GetThreadPriority, 0, environment.main_thread), 24);
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, MAIN_PRIORITY);
}

#define CHECK_CORES(ideal, mask, current)                                         \
  ({                                                                              \
    const SvcReturn got = SUCCEEDS_WITH(GetThreadCoreMask, 0, 0, CURRENT_THREAD); \
    CHECK_EQUAL((s32)got.x[1], ideal);                                            \
    CHECK_EQUAL(got.x[2], mask);                                                  \
    CHECK_EQUAL(SVC(GetCurrentProcessorNumber).result, current);                  \
  })

static void core_masks(void) {
  CHECK_CORES(0, 1, 0);
  FAILS(InvalidHandle, GetThreadCoreMask, 0, 0, BAD_HANDLE);
  FAILS(InvalidHandle, SetThreadCoreMask, BAD_HANDLE, 64, 0);
  FAILS(InvalidCoreId, SetThreadCoreMask, CURRENT_THREAD, 0, 0x11);
  FAILS(InvalidCombination, SetThreadCoreMask, CURRENT_THREAD, 64, 0);
  FAILS(InvalidCoreId, SetThreadCoreMask, CURRENT_THREAD, 64, 1);
  FAILS(InvalidCoreId, SetThreadCoreMask, CURRENT_THREAD, -4, 1);
  FAILS(InvalidCombination, SetThreadCoreMask, CURRENT_THREAD, 1, 1);
  FAILS(InvalidCombination, SetThreadCoreMask, CURRENT_THREAD, 5, 1);
  FAILS(InvalidCombination, SetThreadCoreMask, CURRENT_THREAD, SAME_CORE, 2);

  SUCCEEDS(SetThreadCoreMask, CURRENT_THREAD, 1, 0b1110);
  CHECK_CORES(1, 0b1110, 1);
  SUCCEEDS(SetThreadCoreMask, CURRENT_THREAD, SAME_CORE, 0b0011);
  CHECK_CORES(1, 0b0011, 1);
  SUCCEEDS(SetThreadCoreMask, CURRENT_THREAD, ANY_CORE, 0b1100);
  CHECK_CORES(ANY_CORE, 0b1100, 3);
  SUCCEEDS(SetThreadCoreMask, CURRENT_THREAD, PROCESS_CORE, 0);
  CHECK_CORES(0, 1, 0);
}

static void sleep_and_note(void*) {
  sleep_ns(MILLISECOND);
  note('w');
}

static void activity(void) {
  FAILS(InvalidEnumValue, SetThreadActivity, BAD_HANDLE, 2);
  FAILS(InvalidHandle, SetThreadActivity, BAD_HANDLE, PAUSED);
  FAILS(Busy, SetThreadActivity, CURRENT_THREAD, PAUSED);
  FAILS(InvalidState, SetThreadActivity, SUCCEEDS(CreateThread, 0, 0, 0, 0, 44, 0), PAUSED);

  const Handle counter = start_thread(count_until_stopped, 0, 44, 1);
  FAILS(InvalidState, SetThreadActivity, counter, RUNNABLE);
  settle();
  SUCCEEDS(SetThreadActivity, counter, PAUSED);
  FAILS(InvalidState, SetThreadActivity, counter, PAUSED);
  const u64 paused_at = progress;
  settle();
  CHECK_EQUAL(progress, paused_at);
  SUCCEEDS(SetThreadActivity, counter, RUNNABLE);
  settle();
  CHECK(progress > paused_at);
  should_stop = true;
  CHECK_OK(wait_for(counter, FOREVER));
  FAILS(InvalidState, SetThreadActivity, counter, PAUSED);

  // A wait that ends during the pause does not end the pause.
  const Handle sleeper = start_thread(sleep_and_note, 0, 30, 0);
  SUCCEEDS(SetThreadActivity, sleeper, PAUSED);
  settle();
  note('m');
  SUCCEEDS(SetThreadActivity, sleeper, RUNNABLE);
  CHECK_NOTES("mw");
}

// Sets some registers, and then sleeps for ever if x0 says so, and otherwise spins.
extern HIDDEN const u32 marked_thread[], marked_svc[], marked_loop[];
asm(".text\n marked_thread: mov x5, #5\n mov x20, #20\n mov x29, #29\n mov x30, #30\n fmov d3, x5\n fmov d9, x20\n"
    "msr tpidr_el0, x29\n cmp x0, x0\n cbz x0, marked_loop\n marked_svc: svc #0xb\n marked_loop: b marked_loop");

static void contexts(bool is_in_svc) {
  ThreadContext context;
  const Handle thread = SUCCEEDS(CreateThread, 0, marked_thread, is_in_svc ? 1ul << 60 : 0, 0x5550, 50, 0);
  SUCCEEDS(StartThread, thread);
  settle();

  const SvcReturn last = SUCCEEDS_WITH(GetLastThreadInfo);
  const u64 pc = (u64)(is_in_svc ? marked_svc : marked_loop);
  CHECK_EQUAL(memcmp(&last.x[1], (u64[]){29, 0x5550, 30, pc}, 4 * sizeof(u64)), 0);
  CHECK_MEMORY(last.x[5], ThreadLocal, RW, 0);
  CHECK_EQUAL((u32)last.x[6], is_in_svc);

  FAILS(InvalidHandle, GetThreadContext3, &context, BAD_HANDLE);
  FAILS(Busy, GetThreadContext3, &context, CURRENT_THREAD);
  FAILS(InvalidState, GetThreadContext3, UNMAPPED, thread);
  SUCCEEDS(SetThreadActivity, thread, PAUSED);
  FAILS(InvalidPointer, GetThreadContext3, UNMAPPED, thread);
  SUCCEEDS(GetThreadContext3, &context, thread);
  CHECK_EQUAL(context.x[5], is_in_svc ? 0 : 5);
  CHECK_EQUAL(context.x[20], 20);
  CHECK_EQUAL(context.fp, 29);
  CHECK_EQUAL(context.lr, 30);
  CHECK_EQUAL(context.sp, 0x5550);
  CHECK_EQUAL(context.pc, pc);
  CHECK_EQUAL(context.pstate, 0x60000000);
  CHECK_EQUAL(context.v[3][0], is_in_svc ? 0 : 5);
  CHECK_EQUAL(context.v[9][0], 20);
  CHECK_EQUAL(context.tpidr, 29);
}

static void no_last_thread(void) {
  join_thread(start_thread(note_argument, 0, 50, 0));
  FAILS(NoThread, GetLastThreadInfo);
}

int main(void) {
  creating();
  exiting();
  priorities();
  core_masks();
  activity();
  contexts(false);
  contexts(true);
  no_last_thread();
  return finish_checks();
}
