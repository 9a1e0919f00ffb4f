// SVCs, called by register: SVC(SetHeapSize, 0, size).x[1] is the heap's address.
#pragma once

#include "types.h"

enum {
  Svc_SetHeapSize = 0x01,
  Svc_SetMemoryPermission = 0x02,
  Svc_SetMemoryAttribute = 0x03,
  Svc_MapMemory = 0x04,
  Svc_UnmapMemory = 0x05,
  Svc_QueryMemory = 0x06,
  Svc_ExitProcess = 0x07,
  Svc_CreateThread = 0x08,
  Svc_StartThread = 0x09,
  Svc_ExitThread = 0x0a,
  Svc_SleepThread = 0x0b,
  Svc_GetThreadPriority = 0x0c,
  Svc_SetThreadPriority = 0x0d,
  Svc_GetThreadCoreMask = 0x0e,
  Svc_SetThreadCoreMask = 0x0f,
  Svc_GetCurrentProcessorNumber = 0x10,
  Svc_SignalEvent = 0x11,
  Svc_ClearEvent = 0x12,
  Svc_MapSharedMemory = 0x13,
  Svc_UnmapSharedMemory = 0x14,
  Svc_CreateTransferMemory = 0x15,
  Svc_CloseHandle = 0x16,
  Svc_ResetSignal = 0x17,
  Svc_WaitSynchronization = 0x18,
  Svc_CancelSynchronization = 0x19,
  Svc_ArbitrateLock = 0x1a,
  Svc_ArbitrateUnlock = 0x1b,
  Svc_WaitProcessWideKeyAtomic = 0x1c,
  Svc_SignalProcessWideKey = 0x1d,
  Svc_GetSystemTick = 0x1e,
  Svc_ConnectToNamedPort = 0x1f,
  Svc_SendSyncRequestLight = 0x20,
  Svc_SendSyncRequest = 0x21,
  Svc_SendSyncRequestWithUserBuffer = 0x22,
  Svc_SendAsyncRequestWithUserBuffer = 0x23,
  Svc_GetProcessId = 0x24,
  Svc_GetThreadId = 0x25,
  Svc_Break = 0x26,
  Svc_OutputDebugString = 0x27,
  Svc_ReturnFromException = 0x28,
  Svc_GetInfo = 0x29,
  Svc_FlushEntireDataCache = 0x2a,
  Svc_FlushDataCache = 0x2b,
  Svc_MapPhysicalMemory = 0x2c,
  Svc_UnmapPhysicalMemory = 0x2d,
  Svc_GetDebugFutureThreadInfo = 0x2e,
  Svc_GetLastThreadInfo = 0x2f,
  Svc_GetResourceLimitLimitValue = 0x30,
  Svc_GetResourceLimitCurrentValue = 0x31,
  Svc_SetThreadActivity = 0x32,
  Svc_GetThreadContext3 = 0x33,
  Svc_WaitForAddress = 0x34,
  Svc_SignalToAddress = 0x35,
  Svc_SynchronizePreemptionState = 0x36,
  Svc_GetResourceLimitPeakValue = 0x37,
  Svc_CreateIoPool = 0x39,
  Svc_CreateIoRegion = 0x3a,
  Svc_KernelDebug = 0x3c,
  Svc_ChangeKernelTraceState = 0x3d,
  Svc_CreateSession = 0x40,
  Svc_AcceptSession = 0x41,
  Svc_ReplyAndReceiveLight = 0x42,
  Svc_ReplyAndReceive = 0x43,
  Svc_ReplyAndReceiveWithUserBuffer = 0x44,
  Svc_CreateEvent = 0x45,
  Svc_MapIoRegion = 0x46,
  Svc_UnmapIoRegion = 0x47,
  Svc_MapPhysicalMemoryUnsafe = 0x48,
  Svc_UnmapPhysicalMemoryUnsafe = 0x49,
  Svc_SetUnsafeLimit = 0x4a,
  Svc_CreateCodeMemory = 0x4b,
  Svc_ControlCodeMemory = 0x4c,
  Svc_SleepSystem = 0x4d,
  Svc_ReadWriteRegister = 0x4e,
  Svc_SetProcessActivity = 0x4f,
  Svc_CreateSharedMemory = 0x50,
  Svc_MapTransferMemory = 0x51,
  Svc_UnmapTransferMemory = 0x52,
  Svc_CreateInterruptEvent = 0x53,
  Svc_QueryPhysicalAddress = 0x54,
  Svc_QueryMemoryMapping = 0x55,
  Svc_CreateDeviceAddressSpace = 0x56,
  Svc_AttachDeviceAddressSpace = 0x57,
  Svc_DetachDeviceAddressSpace = 0x58,
  Svc_MapDeviceAddressSpaceByForce = 0x59,
  Svc_MapDeviceAddressSpaceAligned = 0x5a,
  Svc_MapDeviceAddressSpace = 0x5b,
  Svc_UnmapDeviceAddressSpace = 0x5c,
  Svc_InvalidateProcessDataCache = 0x5d,
  Svc_StoreProcessDataCache = 0x5e,
  Svc_FlushProcessDataCache = 0x5f,
  Svc_DebugActiveProcess = 0x60,
  Svc_BreakDebugProcess = 0x61,
  Svc_TerminateDebugProcess = 0x62,
  Svc_GetDebugEvent = 0x63,
  Svc_ContinueDebugEvent = 0x64,
  Svc_GetProcessList = 0x65,
  Svc_GetThreadList = 0x66,
  Svc_GetDebugThreadContext = 0x67,
  Svc_SetDebugThreadContext = 0x68,
  Svc_QueryDebugProcessMemory = 0x69,
  Svc_ReadDebugProcessMemory = 0x6a,
  Svc_WriteDebugProcessMemory = 0x6b,
  Svc_SetHardwareBreakPoint = 0x6c,
  Svc_GetDebugThreadParam = 0x6d,
  Svc_GetSystemInfo = 0x6f,
  Svc_CreatePort = 0x70,
  Svc_ManageNamedPort = 0x71,
  Svc_ConnectToPort = 0x72,
  Svc_SetProcessMemoryPermission = 0x73,
  Svc_MapProcessMemory = 0x74,
  Svc_UnmapProcessMemory = 0x75,
  Svc_QueryProcessMemory = 0x76,
  Svc_MapProcessCodeMemory = 0x77,
  Svc_UnmapProcessCodeMemory = 0x78,
  Svc_CreateProcess = 0x79,
  Svc_StartProcess = 0x7a,
  Svc_TerminateProcess = 0x7b,
  Svc_GetProcessInfo = 0x7c,
  Svc_CreateResourceLimit = 0x7d,
  Svc_SetResourceLimitLimitValue = 0x7e,
  Svc_CallSecureMonitor = 0x7f,
  Svc_MapInsecurePhysicalMemory = 0x90,
  Svc_UnmapInsecurePhysicalMemory = 0x91,
};

#define CURRENT_THREAD 0xffff8000u
#define CURRENT_PROCESS 0xffff8001u
#define FOREVER (-1ll)

// x0 to x7 after the call. Outputs start at x[1].
typedef union {
  u64 x[8];
  Result result;
} SvcReturn;

// The arguments go into x0 and on. Pass 0 in the place of an output.
#define SVC(name, ...) SVC_BY_NUMBER(Svc_##name, __VA_ARGS__ __VA_OPT__(, ) 0, 0, 0, 0, 0, 0, 0, 0)

#define SVC_BY_NUMBER(number, a, b, c, d, e, f, g, h, ...)                                                       \
  ({                                                                                                             \
    const u64 in_[8] = {(u64)(a), (u64)(b), (u64)(c), (u64)(d), (u64)(e), (u64)(f), (u64)(g), (u64)(h)};         \
    register u64 x0_ asm("x0") = in_[0], x1_ asm("x1") = in_[1], x2_ asm("x2") = in_[2], x3_ asm("x3") = in_[3]; \
    register u64 x4_ asm("x4") = in_[4], x5_ asm("x5") = in_[5], x6_ asm("x6") = in_[6], x7_ asm("x7") = in_[7]; \
    asm volatile("svc %8"                                                                                        \
                 : "+r"(x0_), "+r"(x1_), "+r"(x2_), "+r"(x3_), "+r"(x4_), "+r"(x5_), "+r"(x6_), "+r"(x7_)        \
                 : "i"(number)                                                                                   \
                 : "memory", "cc", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x18");   \
    (SvcReturn){{x0_, x1_, x2_, x3_, x4_, x5_, x6_, x7_}};                                                       \
  })

typedef struct {
  u64 address, size;
  u32 type, attribute, permission, ipc_count, device_count, padding;
} MemoryInfo;

enum { PERMISSION_NONE = 0, PERMISSION_R = 1, PERMISSION_RW = 3, PERMISSION_RX = 5 };
