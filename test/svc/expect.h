// What the guests of this folder share. Their expected values are those of Atmosphère's kernel.
#pragma once

#include "check.h"

enum {
  OutOfSessions = RESULT(1, 7),
  InvalidArgument = RESULT(1, 14),
  NotImplemented = RESULT(1, 33),
  InvalidSize = RESULT(1, 101),
  InvalidAddress = RESULT(1, 102),
  OutOfResource = RESULT(1, 103),
  OutOfMemory = RESULT(1, 104),
  OutOfHandles = RESULT(1, 105),
  InvalidCurrentMemory = RESULT(1, 106),
  InvalidNewMemoryPermission = RESULT(1, 108),
  InvalidMemoryRegion = RESULT(1, 110),
  InvalidPriority = RESULT(1, 112),
  InvalidCoreId = RESULT(1, 113),
  InvalidHandle = RESULT(1, 114),
  InvalidPointer = RESULT(1, 115),
  InvalidCombination = RESULT(1, 116),
  TimedOut = RESULT(1, 117),
  Cancelled = RESULT(1, 118),
  OutOfRange = RESULT(1, 119),
  InvalidEnumValue = RESULT(1, 120),
  NotFound = RESULT(1, 121),
  Busy = RESULT(1, 122),
  SessionClosed = RESULT(1, 123),
  InvalidState = RESULT(1, 125),
  ReservedUsed = RESULT(1, 126),
  NoThread = RESULT(1, 129),
  UnknownThread = RESULT(1, 130),
  PortClosed = RESULT(1, 131),
  LimitReached = RESULT(1, 132),
  InvalidMemoryPool = RESULT(1, 133),
  MessageTooLarge = RESULT(1, 260),
};

enum {
  Type_Free = 0x00,
  Type_Code = 0x03,
  Type_CodeData = 0x04,
  Type_Normal = 0x05,
  Type_Shared = 0x06,
  Type_AliasCode = 0x08,
  Type_AliasCodeData = 0x09,
  Type_Ipc = 0x0a,
  Type_Stack = 0x0b,
  Type_ThreadLocal = 0x0c,
  Type_Transferred = 0x0d,
  Type_SharedTransferred = 0x0e,
  Type_SharedCode = 0x0f,
  Type_Inaccessible = 0x10,
  Type_NonSecureIpc = 0x11,
  Type_NonDeviceIpc = 0x12,
  Type_GeneratedCode = 0x14,
  Type_CodeOut = 0x15,
  Type_Insecure = 0x17,
};

enum {
  Info_CoreMask = 0,
  Info_PriorityMask = 1,
  Info_AliasAddress = 2,
  Info_AliasSize = 3,
  Info_HeapAddress = 4,
  Info_HeapSize = 5,
  Info_TotalMemory = 6,
  Info_UsedMemory = 7,
  Info_DebuggerAttached = 8,
  Info_ResourceLimit = 9,
  Info_IdleTicks = 10,
  Info_Entropy = 11,
  Info_AslrAddress = 12,
  Info_AslrSize = 13,
  Info_StackAddress = 14,
  Info_StackSize = 15,
  Info_SystemResourceSize = 16,
  Info_ProgramId = 18,
  Info_InitialProcessIds = 19,
  Info_ExceptionContext = 20,
  Info_TotalNonSystemMemory = 21,
  Info_UsedNonSystemMemory = 22,
  Info_IsApplication = 23,
  Info_FreeThreads = 24,
  Info_ThreadTicks = 25,
  Info_IsSvcPermitted = 26,
  Info_TransferMemoryHint = 34,
  Info_MesosphereMeta = 65000,
};

enum { Limit_Memory, Limit_Threads, Limit_Events, Limit_TransferMemories, Limit_Sessions, Limit_Count };
enum { NONE = 0, R = 1, W = 2, RW = 3, X = 4, RX = 5, RWX = 7, ANY_PERMISSION = 1 << 28 };
enum { LOCKED = 1, DEVICE_SHARED = 4, UNCACHED = 8, PERMISSION_LOCKED = 16 };
enum { RUNNABLE, PAUSED };

#define MiB (1ul << 20)
#define GiB (1ul << 30)
#define BAD_HANDLE 0x1234u
#define UNMAPPED ((void*)0x10000)
#define KERNEL_ADDRESS 0xffffff8000000000ul
#define HIDDEN __attribute__((visibility("hidden")))

extern HIDDEN u8 _start[], __rodata_start[], __data_start[], __bss_start[], __bss_end[];

// Both take what SVC takes. SUCCEEDS gives the first output, and SUCCEEDS_WITH all registers.
#define FAILS(error, ...) check_equal(SVC(__VA_ARGS__).result, error, #__VA_ARGS__, __FILE__, __LINE__)
#define SUCCEEDS(...) first_output(SUCCEEDS_WITH(__VA_ARGS__))
#define SUCCEEDS_WITH(...) check_success(SVC(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

static inline SvcReturn check_success(SvcReturn returned, const char* what, const char* file, int line) {
  check_equal(returned.result, 0, what, file, line);
  return returned;
}

static inline u64 first_output(SvcReturn returned) { return returned.x[1]; }

// Makes the SVC with each fault that a range of pages can have, as `address` and `size`. The other arguments should be
// bad too, to show that the range is checked first.
#define REFUSES_BAD_RANGES(base, on_wrap, ...)                                                  \
  for (int fault = 0; fault < 4; fault++) {                                                     \
    const u64 address = (u64)(base) + (fault == 0), size = (u64[]){1, 1, 0, -PAGE_SIZE}[fault]; \
    FAILS(((Result[]){InvalidAddress, InvalidSize, InvalidSize, on_wrap})[fault], __VA_ARGS__); \
  }

#define CHECK_MEMORY(at, state, access, attributes)     \
  ({                                                    \
    const MemoryInfo block = query_memory((void*)(at)); \
    CHECK_EQUAL(block.type, Type_##state);              \
    CHECK_EQUAL(block.permission, access);              \
    CHECK_EQUAL(block.attribute, attributes);           \
  })

#define INFO(name) SUCCEEDS(GetInfo, 0, Info_##name, CURRENT_PROCESS)

// How much of a resource the process's limit has handed out.
static inline u64 in_use(int resource) {
  const Handle limit = SUCCEEDS(GetInfo, 0, Info_ResourceLimit);
  const u64 value = SUCCEEDS(GetResourceLimitCurrentValue, 0, limit, resource);
  SUCCEEDS(CloseHandle, limit);
  return value;
}

// Takes all handles but so many, until `empty_handle_table`.
static Handle filler_handles[1024];
static int filler_count;

static inline void fill_handle_table(int spare) {
  for (SvcReturn got; !(got = SVC(GetInfo, 0, Info_ResourceLimit)).result;) filler_handles[filler_count++] = got.x[1];
  while (spare--) SVC(CloseHandle, filler_handles[--filler_count]);
}

static inline void empty_handle_table(void) {
  while (filler_count) SVC(CloseHandle, filler_handles[--filler_count]);
}

// Threads note letters, and a test checks their order.
static char notes[64];
static int note_count;

static inline void note(char letter) { notes[__atomic_fetch_add(&note_count, 1, __ATOMIC_SEQ_CST) % 63] = letter; }

static inline void note_argument(void* letter) { note((u64)letter); }

#define LETTER(letter) ((void*)(u64)(letter))
#define CHECK_NOTES(expected)                                                     \
  ({                                                                              \
    if (!CHECK(strcmp(notes, expected) == 0)) print("the notes are '%s'", notes); \
    memset(notes, 0, sizeof notes);                                               \
    note_count = 0;                                                               \
  })

// Long enough for every other thread to run until it waits.
static inline void settle(void) { sleep_ns(2 * MILLISECOND); }
