// Runs a function of this program in a process of its own, which gets a copy of the image with an empty bss.
#pragma once

#include "expect.h"

typedef struct {
  char name[12];
  u32 version;
  u64 program_id, code_address;
  s32 code_pages;
  u32 flags;
  Handle limit;
  s32 system_resource_pages;
} ProcessParameters;

enum {
  FLAG_64_BIT = 1,
  FLAG_36_BITS = 1 << 1,
  FLAG_39_BITS = 3 << 1,
  FLAG_APPLICATION = 1 << 6,
  FLAG_SYSTEM_POOL = 2 << 7
};
enum { STATE_CREATED = 0, STATE_RUNNING = 2, STATE_TERMINATED = 6 };

#define CHILD_BASE (512 * MiB)
#define CHILD_STACK_SIZE (16 * PAGE_SIZE)
#define CORES_AND_PRIORITIES(first_core, last_core, highest, lowest) \
  (0x7 | (lowest) << 4 | (highest) << 10 | (first_core) << 16 | (last_core) << 24)
#define KERNEL_VERSION(major) (0x3fff | (major) << 19)
#define SVC_GROUP(index) (0x1fffffef | (u32)(index) << 29)

static const u32 CHILD_CAPABILITIES[] = {
    KERNEL_VERSION(3), CORES_AND_PRIORITIES(1, 2, 30, 50), SVC_GROUP(0), SVC_GROUP(1), SVC_GROUP(2), SVC_GROUP(3),
    SVC_GROUP(4),
};

// The offset of the function that a child runs. Not being 0 keeps it out of the bss.
static volatile s64 child_entry = -1;

// The start of main in a program that has children.
static inline bool ran_as_child(void) {
  if (child_entry >= 0) ((void (*)(void))(_start + child_entry))();
  return child_entry >= 0;
}

static inline ProcessParameters child_parameters(void) {
  return (ProcessParameters){
      .name = "child",
      .program_id = 0x0100000000c41d00,
      .code_address = CHILD_BASE,
      .code_pages = (__bss_end - _start) / PAGE_SIZE,
      .flags = FLAG_64_BIT | FLAG_39_BITS | FLAG_SYSTEM_POOL,
  };
}

static inline u64 in_child(const volatile void* address) { return CHILD_BASE + ((u8*)address - _start); }

static inline Handle create_child(void (*function)(void), ProcessParameters parameters) {
  const Handle child = SUCCEEDS(CreateProcess, 0, &parameters, CHILD_CAPABILITIES, COUNT_OF(CHILD_CAPABILITIES));
  const u64 size = __bss_start - _start;
  u8* const view = reserve_addresses(size);
  SUCCEEDS(MapProcessMemory, view, child, CHILD_BASE, size);
  memcpy(view, _start, size);
  *(s64*)(view + in_child(&child_entry) - CHILD_BASE) = (u8*)function - _start;
  SUCCEEDS(UnmapProcessMemory, view, child, CHILD_BASE, size);
  SUCCEEDS(SetProcessMemoryPermission, child, CHILD_BASE, __rodata_start - _start, RX);
  SUCCEEDS(SetProcessMemoryPermission, child, in_child(__rodata_start), __data_start - __rodata_start, R);
  SUCCEEDS(SetProcessMemoryPermission, child, in_child(__data_start), __bss_end - __data_start, RW);
  return child;
}

static inline Handle start_child(void (*function)(void)) {
  const Handle child = create_child(function, child_parameters());
  SUCCEEDS(StartProcess, child, 44, 1, CHILD_STACK_SIZE);
  return child;
}

// The child's copy of a variable.
static inline volatile void* view_of(Handle child, const volatile void* variable) {
  u8* const view = reserve_addresses(PAGE_SIZE);
  SUCCEEDS(MapProcessMemory, view, child, in_child(variable) & -PAGE_SIZE, PAGE_SIZE);
  return view + (u64)variable % PAGE_SIZE;
}

static inline void await_end(Handle child) {
  while (SUCCEEDS(GetProcessInfo, 0, child, 0) != STATE_TERMINATED) {
    SVC(ResetSignal, child);
    if (!CHECK_OK(wait_for(child, 1000 * MILLISECOND))) return;
  }
}

// Waits for a child to end, and checks that it made checks.
static inline void join_child(Handle child) {
  await_end(child);
  CHECK(*(volatile int*)view_of(child, &check_count) > 0);
  SUCCEEDS(CloseHandle, child);
}
