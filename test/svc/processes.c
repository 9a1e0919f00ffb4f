// Creating, starting, watching and ending other processes.
#include "child.h"

#define REFUSES_PARAMETERS(error, change)                                                          \
  ({                                                                                               \
    ProcessParameters parameters = child_parameters();                                             \
    parameters.change;                                                                             \
    FAILS(error, CreateProcess, 0, &parameters, CHILD_CAPABILITIES, COUNT_OF(CHILD_CAPABILITIES)); \
  })

#define REFUSES_CAPABILITIES(error, ...)                                 \
  ({                                                                     \
    const ProcessParameters parameters = child_parameters();             \
    const u32 words[] = {__VA_ARGS__};                                   \
    FAILS(error, CreateProcess, 0, &parameters, words, COUNT_OF(words)); \
  })

static volatile u64 progress;

static void refusing(void) {
  const ProcessParameters good = child_parameters();
  FAILS(InvalidPointer, CreateProcess, 0, UNMAPPED, CHILD_CAPABILITIES, 1);
  FAILS(InvalidPointer, CreateProcess, 0, &good, UNMAPPED, 1);
  FAILS(InvalidPointer, CreateProcess, 0, &good, CHILD_CAPABILITIES, -1);
  REFUSES_PARAMETERS(InvalidEnumValue, flags |= 1 << 20);
  REFUSES_PARAMETERS(InvalidEnumValue, flags |= 7 << 1);
  REFUSES_PARAMETERS(InvalidEnumValue, flags |= 4 << 7);
  REFUSES_PARAMETERS(InvalidCombination, flags ^= FLAG_64_BIT);
  REFUSES_PARAMETERS(Busy, flags |= 1 << 11);
  REFUSES_PARAMETERS(InvalidAddress, code_address += PAGE_SIZE);
  REFUSES_PARAMETERS(InvalidSize, code_pages = -1);
  REFUSES_PARAMETERS(InvalidSize, system_resource_pages = -1);
  REFUSES_PARAMETERS(InvalidMemoryRegion, code_pages = 0);
  REFUSES_PARAMETERS(InvalidMemoryRegion, code_pages = 8 * GiB / PAGE_SIZE);
  REFUSES_PARAMETERS(InvalidMemoryRegion, code_address = 2 * MiB);
  REFUSES_PARAMETERS(InvalidMemoryRegion, code_address = 512 * GiB);
  REFUSES_PARAMETERS(OutOfMemory, system_resource_pages = 8 * GiB / PAGE_SIZE);
  REFUSES_PARAMETERS(InvalidHandle, limit = BAD_HANDLE);
  REFUSES_PARAMETERS(LimitReached, limit = SUCCEEDS(CreateResourceLimit));
  REFUSES_CAPABILITIES(InvalidCombination, SVC_GROUP(0));
  REFUSES_CAPABILITIES(InvalidCombination, KERNEL_VERSION(2));
  REFUSES_CAPABILITIES(InvalidCombination, KERNEL_VERSION(3), SVC_GROUP(0), SVC_GROUP(0));
  REFUSES_CAPABILITIES(InvalidCombination, KERNEL_VERSION(3), CORES_AND_PRIORITIES(2, 1, 30, 50));
  REFUSES_CAPABILITIES(InvalidArgument, KERNEL_VERSION(3), CORES_AND_PRIORITIES(0, 1, 3, 50));
  REFUSES_CAPABILITIES(InvalidArgument, KERNEL_VERSION(3), 0);
  REFUSES_CAPABILITIES(ReservedUsed, KERNEL_VERSION(3), 0x7fff | 1 << 26);
}

static void count_for_ever(void) {
  for (;;) progress++;
}

static void life(void) {
  const Handle child = create_child(count_for_ever, child_parameters());
  const volatile u64* const counted = view_of(child, &progress);
  u64 ids[3] = {};
  CHECK_EQUAL((u32)SUCCEEDS(GetProcessList, 0, ids, 1), 2);
  CHECK_EQUAL(ids[1], 0);
  SUCCEEDS(GetProcessList, 0, ids, 3);
  CHECK(ids[0] == 81 && ids[1] == SUCCEEDS(GetProcessId, 0, child) && ids[1] > 81);
  FAILS(OutOfRange, GetProcessList, 0, ids, -1);
  FAILS(InvalidCurrentMemory, GetProcessList, 0, 1ul << 39, 1);
  FAILS(InvalidHandle, GetProcessInfo, 0, BAD_HANDLE, 1);
  FAILS(InvalidEnumValue, GetProcessInfo, 0, child, 1);
  CHECK_EQUAL(SUCCEEDS(GetProcessInfo, 0, child, 0), STATE_CREATED);
  CHECK_EQUAL(SUCCEEDS(GetInfo, 0, Info_CoreMask, child), 0b0110);
  CHECK_EQUAL(wait_for(child, 0), TimedOut);
  FAILS(InvalidState, ResetSignal, child);
  FAILS(InvalidState, TerminateProcess, child);

  FAILS(InvalidHandle, StartProcess, BAD_HANDLE, 0, 0, 0);
  FAILS(InvalidCoreId, StartProcess, child, 0, 0, 0);
  FAILS(InvalidPriority, StartProcess, child, 51, 1, 0);
  FAILS(OutOfMemory, StartProcess, child, 44, 1, 8 * GiB);
  FAILS(LimitReached, StartProcess, child, 44, 1, 4 * GiB);
  SUCCEEDS(StartProcess, child, 44, 1, CHILD_STACK_SIZE);
  FAILS(InvalidState, StartProcess, child, 44, 1, CHILD_STACK_SIZE);
  CHECK_EQUAL(SUCCEEDS(GetProcessInfo, 0, child, 0), STATE_RUNNING);
  CHECK_OK(wait_for(child, 0));
  SUCCEEDS(ResetSignal, child);
  CHECK_EQUAL(wait_for(child, MILLISECOND), TimedOut);

  FAILS(InvalidEnumValue, SetProcessActivity, BAD_HANDLE, 2);
  FAILS(InvalidHandle, SetProcessActivity, BAD_HANDLE, PAUSED);
  FAILS(Busy, SetProcessActivity, CURRENT_PROCESS, PAUSED);
  FAILS(InvalidState, SetProcessActivity, child, RUNNABLE);
  SUCCEEDS(SetProcessActivity, child, PAUSED);
  const u64 paused_at = *counted;
  settle();
  CHECK(paused_at > 0 && *counted == paused_at && progress == 0);

  // The thread that this one displaces is not its own process's.
  SUCCEEDS(SetProcessActivity, child, RUNNABLE);
  SUCCEEDS(SetThreadPriority, CURRENT_THREAD, 30);
  SUCCEEDS(SetThreadCoreMask, CURRENT_THREAD, 1, 0b10);
  settle();
  FAILS(UnknownThread, GetLastThreadInfo);
  CHECK(*counted > paused_at);
  SUCCEEDS(SetThreadCoreMask, CURRENT_THREAD, 0, 0b01);

  FAILS(InvalidHandle, TerminateProcess, BAD_HANDLE);
  SUCCEEDS(TerminateProcess, child);
  CHECK_EQUAL(SUCCEEDS(GetProcessInfo, 0, child, 0), STATE_TERMINATED);
  CHECK_OK(wait_for(child, 0));
  FAILS(InvalidState, ResetSignal, child);
  FAILS(InvalidState, SetProcessActivity, child, PAUSED);
  SUCCEEDS(TerminateProcess, child);
  SUCCEEDS(CloseHandle, child);
  CHECK_EQUAL((u32)SUCCEEDS(GetProcessList, 0, 0, 0), 1);
}

static void end_by_exit(void) {
  start_thread((void*)count_for_ever, 0, 50, 2);
  SVC(ExitProcess);
}

static void end_with_last_thread(void) { SVC(ExitThread); }
static void end_by_fault(void) { *(volatile int*)UNMAPPED = 0; }
static void end_by_break(void) { SVC(Break, 0, 0, 0); }
static void end_by_own_hand(void) { SVC(TerminateProcess, CURRENT_PROCESS); }

static void (*const ENDINGS[])(void) = {end_by_exit, end_with_last_thread, end_by_fault, end_by_break, end_by_own_hand};

static void end_as_told(void) {
  ENDINGS[progress]();
  progress = -1;
}

// However a child ends, its limit gets everything back.
static void endings(void) {
  ProcessParameters parameters = child_parameters();
  parameters.limit = SUCCEEDS(CreateResourceLimit);
  SUCCEEDS(SetResourceLimitLimitValue, parameters.limit, Limit_Memory, 64 * MiB);
  SUCCEEDS(SetResourceLimitLimitValue, parameters.limit, Limit_Threads, 2);
  for (size_t ending = 0; ending < COUNT_OF(ENDINGS); ending++) {
    const Handle child = create_child(end_as_told, parameters);
    volatile u64* const told = view_of(child, &progress);
    *told = ending;
    SUCCEEDS(StartProcess, child, 44, 1, CHILD_STACK_SIZE);
    await_end(child);
    CHECK_EQUAL(*told, ending);
    SUCCEEDS(CloseHandle, child);
    CHECK_EQUAL(SUCCEEDS(GetResourceLimitCurrentValue, 0, parameters.limit, Limit_Memory), 0);
    CHECK_EQUAL(SUCCEEDS(GetResourceLimitCurrentValue, 0, parameters.limit, Limit_Threads), 0);
  }
  CHECK_EQUAL(SUCCEEDS(GetResourceLimitPeakValue, 0, parameters.limit, Limit_Threads), 2);
}

static void borrow_unsafe_memory(void) {
  u8* const pages = reserve_addresses(3 * PAGE_SIZE);
  CHECK_EQUAL(INFO(IsApplication), 0);
  CHECK_EQUAL(INFO(ProgramId), child_parameters().program_id);
  FAILS(LimitReached, MapPhysicalMemoryUnsafe, pages, PAGE_SIZE);
  SUCCEEDS(SetUnsafeLimit, 2 * PAGE_SIZE);
  SUCCEEDS(MapPhysicalMemoryUnsafe, pages, 2 * PAGE_SIZE);
  CHECK_MEMORY(pages, Normal, RW, 0);
  FAILS(LimitReached, MapPhysicalMemoryUnsafe, pages + 2 * PAGE_SIZE, PAGE_SIZE);
  FAILS(LimitReached, SetUnsafeLimit, PAGE_SIZE);
  SUCCEEDS(UnmapPhysicalMemoryUnsafe, pages, PAGE_SIZE);
  CHECK_MEMORY(pages, Free, NONE, 0);
  SUCCEEDS(SetUnsafeLimit, PAGE_SIZE);
}

static void unsafe_memory(void) {
  join_child(start_child(borrow_unsafe_memory));
  SUCCEEDS(SetUnsafeLimit, 0);
}

int main(void) {
  if (ran_as_child()) return 0;
  refusing();
  life();
  endings();
  unsafe_memory();
  return finish_checks();
}
