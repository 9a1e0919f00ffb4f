// What a process can ask about itself and the system, resource limits, and debug output.
#include "expect.h"

static void of_the_process(void) {
  CHECK_EQUAL(SUCCEEDS(GetProcessId, 0, CURRENT_PROCESS), 81);
  CHECK_EQUAL(SUCCEEDS(GetProcessId, 0, environment.process), 81);
  FAILS(InvalidHandle, GetProcessId, 0, BAD_HANDLE);
  CHECK_EQUAL(INFO(CoreMask), 0b1111);
  CHECK_EQUAL(INFO(PriorityMask), -1ul << 24);
  CHECK_EQUAL(INFO(ProgramId), 0x0100000000abc000);
  CHECK_EQUAL(INFO(IsApplication), 1);
  CHECK_EQUAL(INFO(AslrAddress), 128 * MiB);
  CHECK_EQUAL(INFO(AslrSize), 512 * GiB - 128 * MiB);
  CHECK_EQUAL(INFO(AliasSize), 64 * GiB);
  CHECK_EQUAL(INFO(HeapSize), 8 * GiB);
  CHECK_EQUAL(INFO(StackSize), 2 * GiB);
  CHECK_EQUAL(INFO(TotalMemory), 3285 * MiB);
  CHECK_EQUAL(INFO(UsedMemory), __bss_end - _start + 0x40000);
  CHECK_EQUAL(INFO(SystemResourceSize), 0);
  FAILS(InvalidState, MapPhysicalMemory, UNMAPPED, PAGE_SIZE);
  CHECK_MEMORY(INFO(ExceptionContext), ThreadLocal, RW, 0);
  const u64 free_threads = INFO(FreeThreads);
  SUCCEEDS(CreateThread, 0, 0, 0, 0, 44, 0);
  CHECK_EQUAL(INFO(FreeThreads), free_threads - 1);

  const int types[] = {0, 1, 2, 3, 4, 5, 6, 7, 12, 13, 14, 15, 16, 17, 18, 20, 21, 22, 23, 24, 28};
  for (size_t index = 0; index < COUNT_OF(types); index++) {
    FAILS(InvalidCombination, GetInfo, 0, types[index], BAD_HANDLE, 1);
    FAILS(InvalidHandle, GetInfo, 0, types[index], CURRENT_THREAD, 0);
    SUCCEEDS(GetInfo, 0, types[index], environment.process, 0);
  }
}

static void of_the_caller(void) {
  const int types[] = {8, 9, 10, 11, 26, 65000, 65001};
  for (size_t index = 0; index < COUNT_OF(types); index++) {
    FAILS(InvalidHandle, GetInfo, 0, types[index], CURRENT_PROCESS, 4);
    FAILS(InvalidCombination, GetInfo, 0, types[index], 0, 4);
  }
  FAILS(InvalidEnumValue, GetInfo, 0, 1000, BAD_HANDLE, 1);
  FAILS(InvalidEnumValue, GetInfo, 0, Info_InitialProcessIds, 0, 0);
  CHECK_EQUAL(SUCCEEDS(GetInfo, 0, Info_DebuggerAttached), 0);
  CHECK_EQUAL(SUCCEEDS(GetInfo, 0, Info_IsSvcPermitted, 0, Svc_SynchronizePreemptionState), 1);
  CHECK(SUCCEEDS(GetInfo, 0, Info_MesosphereMeta, 0, 0) >= 3 << 4);
  const u64 entropy = SUCCEEDS(GetInfo, 0, Info_Entropy, 0, 3);
  CHECK_EQUAL(SUCCEEDS(GetInfo, 0, Info_Entropy, 0, 3), entropy);
  CHECK(SUCCEEDS(GetInfo, 0, Info_Entropy, 0, 0) != entropy);

  u8* const pages = allocate_pages(MiB) + 3 * PAGE_SIZE;
  const Handle memory = SUCCEEDS(CreateTransferMemory, 0, pages, 16 * PAGE_SIZE, R);
  CHECK_EQUAL(SUCCEEDS(GetInfo, 0, Info_TransferMemoryHint, memory), (u64)pages % (16 * PAGE_SIZE));
}

static void ticks(void) {
  const u64 per_ms = 19200;
  const u64 idle = SUCCEEDS(GetInfo, 0, Info_IdleTicks, 0, -1),
            busy = SUCCEEDS(GetInfo, 0, Info_ThreadTicks, CURRENT_THREAD, -1);
  sleep_ns(10 * MILLISECOND);
  for (const u64 end = now_ns() + 2 * MILLISECOND; now_ns() < end;) continue;
  CHECK_EQUAL((SUCCEEDS(GetInfo, 0, Info_IdleTicks, 0, 0) - idle + per_ms / 2) / per_ms, 10);
  CHECK_EQUAL((SUCCEEDS(GetInfo, 0, Info_ThreadTicks, CURRENT_THREAD, 0) - busy + per_ms / 2) / per_ms, 2);
  CHECK_EQUAL(SUCCEEDS(GetInfo, 0, Info_ThreadTicks, CURRENT_THREAD, 63), 0);
  FAILS(InvalidCombination, GetInfo, 0, Info_IdleTicks, 0, 1);
  FAILS(InvalidCombination, GetInfo, 0, Info_ThreadTicks, BAD_HANDLE, 64);
  FAILS(InvalidHandle, GetInfo, 0, Info_ThreadTicks, CURRENT_PROCESS, -1);
}

static void of_the_system(void) {
  enum { TOTAL, USED, INITIAL_PROCESS_IDS };
  FAILS(InvalidEnumValue, GetSystemInfo, 0, 3, BAD_HANDLE, 4);
  FAILS(InvalidHandle, GetSystemInfo, 0, TOTAL, CURRENT_PROCESS, 4);
  FAILS(InvalidCombination, GetSystemInfo, 0, USED, 0, 4);
  FAILS(InvalidCombination, GetSystemInfo, 0, INITIAL_PROCESS_IDS, 0, 2);
  CHECK_EQUAL(SUCCEEDS(GetSystemInfo, 0, TOTAL), 3285 * MiB);
  CHECK_EQUAL(SUCCEEDS(GetSystemInfo, 0, USED), INFO(UsedMemory));
  CHECK_EQUAL(SUCCEEDS(GetSystemInfo, 0, INITIAL_PROCESS_IDS, 0, 0), 1);
  CHECK_EQUAL(SUCCEEDS(GetSystemInfo, 0, INITIAL_PROCESS_IDS, 0, 1), 80);
}

static void resource_limits(void) {
  const Handle fresh = SUCCEEDS(CreateResourceLimit);
  for (int bad_handle = 0; bad_handle < 2; bad_handle++) {
    const Result error = bad_handle ? InvalidHandle : InvalidEnumValue;
    const int resource = bad_handle ? Limit_Events : Limit_Count;
    FAILS(error, GetResourceLimitLimitValue, 0, BAD_HANDLE, resource);
    FAILS(error, GetResourceLimitCurrentValue, 0, BAD_HANDLE, resource);
    FAILS(error, GetResourceLimitPeakValue, 0, BAD_HANDLE, resource);
    FAILS(error, SetResourceLimitLimitValue, BAD_HANDLE, resource, 1);
  }
  CHECK_EQUAL(SUCCEEDS(GetResourceLimitLimitValue, 0, fresh, Limit_Sessions), 0);
  FAILS(InvalidState, SetResourceLimitLimitValue, fresh, Limit_Memory, -1);
  SUCCEEDS(SetResourceLimitLimitValue, fresh, Limit_Memory, -1ul >> 1);
  CHECK_EQUAL(SUCCEEDS(GetResourceLimitLimitValue, 0, fresh, Limit_Memory), -1ul >> 1);

  const Handle own = SUCCEEDS(GetInfo, 0, Info_ResourceLimit);
  SUCCEEDS(SetResourceLimitLimitValue, own, Limit_Events, 2);
  SUCCEEDS(CreateEvent);
  const SvcReturn second = SUCCEEDS_WITH(CreateEvent);
  FAILS(LimitReached, CreateEvent);
  FAILS(InvalidState, SetResourceLimitLimitValue, own, Limit_Events, 1);
  SUCCEEDS(CloseHandle, second.x[1]);
  SUCCEEDS(CloseHandle, second.x[2]);
  CHECK_EQUAL(SUCCEEDS(GetResourceLimitCurrentValue, 0, own, Limit_Events), 1);
  CHECK_EQUAL(SUCCEEDS(GetResourceLimitPeakValue, 0, own, Limit_Events), 2);
  SUCCEEDS(SetResourceLimitLimitValue, own, Limit_Events, 1);
  CHECK_EQUAL(SUCCEEDS(GetResourceLimitPeakValue, 0, own, Limit_Events), 1);

  SUCCEEDS(SetResourceLimitLimitValue, own, Limit_Threads, in_use(Limit_Threads));
  FAILS(LimitReached, CreateThread, 0, 0, 0, 0, 44, 0);
  SUCCEEDS(SetResourceLimitLimitValue, own, Limit_Sessions, in_use(Limit_Sessions));
  FAILS(LimitReached, CreateSession);
}

static void diagnostics(void) {
  SUCCEEDS(OutputDebugString, UNMAPPED, 0);
  FAILS(InvalidCurrentMemory, OutputDebugString, 1ul << 39, 1);
  FAILS(InvalidPointer, OutputDebugString, UNMAPPED, 1);

  // None of these stops a program that has no debugger.
  enum { NOTIFICATION_ONLY = 1u << 31, POST_LOAD_DLL = 4 };
  SVC(Break, NOTIFICATION_ONLY | POST_LOAD_DLL, UNMAPPED, 8);
  SVC(KernelDebug, 0, 0, 0, 0);
  SVC(ChangeKernelTraceState, 1);
  SVC(SynchronizePreemptionState);
}

int main(void) {
  of_the_process();
  of_the_caller();
  ticks();
  of_the_system();
  resource_limits();
  diagnostics();
  return finish_checks();
}
