// A child process for a guest debugger: a page of code, which counts and sleeps until it is sent somewhere else, and
// a page of data.
#pragma once

#include "check.h"

#define CHILD_BASE 0x8000000ul
#define CHILD_COMMAND (CHILD_BASE + PAGE_SIZE)
#define CHILD_COUNTER (CHILD_COMMAND + 8)
#define AT(label) (CHILD_BASE + (child_##label - child_start))
#define KERNEL(description) RESULT(1, description)

asm(".text\n"
    "child_start: cbnz x0, child_handler\n"
    "  adr x19, child_start + 0x1000\n"
    "child_loop: ldr x9, [x19]; cbz x9, child_count; str xzr, [x19]; br x9\n"
    "child_count: ldr x10, [x19, #8]; add x10, x10, #1\n"
    "child_store: str x10, [x19, #8]\n"
    "  mov x0, #0x40000\n"
    "child_sleep: svc #0x0b; b child_loop\n"
    "child_handler: mov w0, #0xf801; svc #0x28\n"
    "child_fault: mov x9, #8; str x9, [x9]; b child_loop\n"
    "child_notify: mov w0, #0x80000003; mov x1, #0x11; mov x2, #0x22; svc #0x26; b child_loop\n"
    "child_spawn: adr x1, child_thread; mov x3, #0; mov w4, #44; mov w5, #0; svc #0x08; mov w0, w1; svc #0x09\n"
    "  b child_loop\n"
    "child_thread: svc #0x0a\n"
    "child_exit: svc #0x07\n"
    "child_end:");
extern __attribute__((visibility("hidden"))) const u8 child_start[], child_loop[], child_count[], child_store[],
    child_sleep[], child_fault[], child_notify[], child_spawn[], child_exit[], child_end[];

enum { WAITS_FOR_DEBUGGER = 1 << 4, CHILD_FLAGS = 7 };
enum { CREATED, CREATED_ATTACHED, RUNNING, CRASHED, RUNNING_ATTACHED, TERMINATED = 6, DEBUG_BREAK };

typedef struct {
  Handle process, debug;
  u64 id, thread;
} Child;

static inline Child create_child(u32 flags) {
  const struct {
    char name[12];
    u32 version;
    u64 program_id, address;
    u32 pages, flags, limit, resource_pages;
  } parameters = {"child", 0, 0x0100000000c41d00, CHILD_BASE, 2, CHILD_FLAGS | flags, 0, 0};
  // Priorities 28 to 59 on cores 0 to 2, the first 48 SVCs, and kernel version 3.0.
  const u32 capabilities[] = {0x020073b7, 0x1fffffef, 0x3fffffef, 0x00183fff};
  const SvcReturn created = SVC(CreateProcess, 0, &parameters, capabilities, COUNT_OF(capabilities));
  require(created.result);
  const Handle process = created.x[1];
  void* const window = reserve_addresses(PAGE_SIZE);
  require(SVC(MapProcessMemory, window, process, CHILD_BASE, PAGE_SIZE).result);
  memcpy(window, child_start, child_end - child_start);
  require(SVC(UnmapProcessMemory, window, process, CHILD_BASE, PAGE_SIZE).result);
  require(SVC(SetProcessMemoryPermission, process, CHILD_BASE, PAGE_SIZE, PERMISSION_RX).result);
  require(SVC(SetProcessMemoryPermission, process, CHILD_COMMAND, PAGE_SIZE, PERMISSION_RW).result);
  return (Child){.process = process, .id = SVC(GetProcessId, 0, process).x[1]};
}

static inline void start_child(const Child* child) {
  require(SVC(StartProcess, child->process, MAIN_PRIORITY, 0, PAGE_SIZE).result);
}

static inline u64 state_of(const Child* child) { return SVC(GetProcessInfo, 0, child->process, 0).x[1]; }
