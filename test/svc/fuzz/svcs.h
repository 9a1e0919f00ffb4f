// Random SVCs. Children make them, on several threads, and so may block, crash and exit as they like: the parent
// replaces a child that has stopped counting.
#pragma once

#include "../child.h"
#include "plan.h"
#include "random.h"

enum { WORKERS = 12, CALLS_PER_CHILD = 5000, POOL_SIZE = 8, ARENA_PAGES = 8 };

// Not being 0 keeps it out of the bss, so that a child inherits it.
static struct {
  u32 count;
  Svc list[0xc0];
} known_svcs = {.count = 1};

static volatile struct __attribute__((aligned(16))) { u32 made, succeeded; } tally;

static Handle handle_pools[CLASS_ANY][POOL_SIZE];
// With a page to spare, for a range that starts in the last.
static u8 data_arena[(ARENA_PAGES + 1) * PAGE_SIZE] __attribute__((aligned(PAGE_SIZE)));
static u64 arenas[6];

extern HIDDEN const u32 svc_stubs[][2];
asm(".text\n svc_stubs: .set id, 0\n .rept 0x100\n svc #id\n ret\n .set id, id + 1\n .endr");

static SvcReturn make_svc(u32 id, const u64* in) {
  register u64 x0 asm("x0") = in[0], x1 asm("x1") = in[1], x2 asm("x2") = in[2], x3 asm("x3") = in[3];
  register u64 x4 asm("x4") = in[4], x5 asm("x5") = in[5], x6 asm("x6") = in[6], x7 asm("x7") = in[7];
  asm volatile("blr %8"
               : "+r"(x0), "+r"(x1), "+r"(x2), "+r"(x3), "+r"(x4), "+r"(x5), "+r"(x6), "+r"(x7)
               : "r"(svc_stubs[id])
               : "memory", "cc", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x18", "x30");
  return (SvcReturn){{x0, x1, x2, x3, x4, x5, x6, x7}};
}

static Handle some_handle(u32 class) {
  if (one_in(16)) return ONE_OF(0, CURRENT_THREAD, CURRENT_PROCESS, environment.process);
  return handle_pools[class == CLASS_ANY || one_in(16) ? below(CLASS_ANY) : class][below(POOL_SIZE)];
}

static u64 some_address(void) {
  static ProcessParameters parameters;
  parameters = child_parameters();
  parameters.flags |= below(4) << 4;
  if (one_in(8)) return ONE_OF((u64)handle_pools[below(CLASS_ANY)], (u64) "name", (u64)local_region() + 0x80);
  if (one_in(16)) return ONE_OF((u64)&parameters, (u64)CHILD_CAPABILITIES, 0);
  return arenas[below(COUNT_OF(arenas))] + below(ARENA_PAGES) * PAGE_SIZE;
}

static u64 some_argument(u32 kind) {
  if (kind == KIND_TIMEOUT) return ONE_OF(0, 0, 1, 1000, 100000, -below(4) * one_in(16));
  if (one_in(12)) return wild_number();
  if (kind >= KIND_FIRST_HANDLE) return some_handle(kind - KIND_FIRST_HANDLE);
  if (kind == KIND_ADDRESS) return some_address();
  if (kind == KIND_SIZE) return ONE_OF(PAGE_SIZE, PAGE_SIZE, PAGE_SIZE, 2 * PAGE_SIZE, 4 * MiB, below(64));
  return ONE_OF(0, 1, 1, 2, 3, 3, 5, 8, 40, 44, -2, below(32));
}

// A message of any kind that the kernel might carry.
static void write_some_message(void) {
  u32* const words = local_region();
  for (int index = 2; index < 12; index++) words[index] = ONE_OF(0, 0, 1, some_handle(CLASS_ANY), (u64)data_arena);
  words[0] = below(20) | one_in(4) << 16 | one_in(4) << 20 | one_in(4) << 24 | one_in(4) << 28;
  words[1] = below(16) | below(4) << 10 | (u32)one_in(4) << 31;
  if (words[1] >> 31) words[2] = below(64);
}

static void keep_handle(u32 class, Handle handle) {
  Handle* const slot = &handle_pools[class][below(POOL_SIZE)];
  if (*slot != environment.process) SVC(CloseHandle, *slot);
  *slot = handle;
}

static void make_some_svc(void) {
  const Svc* const svc = &known_svcs.list[below(known_svcs.count)];
  const u32 id = one_in(200) ? below(0x100) : svc->id;
  const bool is_final = id == Svc_ExitProcess || id == Svc_TerminateProcess || id == Svc_Break || id == Svc_ExitThread;
  if (is_final && !one_in(100)) return;
  u64 in[8];
  for (int index = 0; index < 8; index++) in[index] = some_argument(svc->inputs[index]);
  if (id == Svc_CreateProcess && one_in(2)) in[2] = (u64)CHILD_CAPABILITIES, in[3] = COUNT_OF(CHILD_CAPABILITIES);
  // Any process but the parent.
  if (id == Svc_DebugActiveProcess) in[1] = SVC(GetProcessId, 0, some_handle(CLASS_PROCESS)).x[1];
  write_some_message();

  tally.made++;
  const SvcReturn out = make_svc(id, in);
  if (out.result) return;
  tally.succeeded++;
  for (int index = 0; index < 2; index++) {
    if (svc->outputs[index] >= KIND_FIRST_HANDLE)
      keep_handle(svc->outputs[index] - KIND_FIRST_HANDLE, out.x[1 + index]);
  }
}

static void work(void) {
  while (tally.made < CALLS_PER_CHILD) make_some_svc();
  SVC(ExitProcess);
}

static bool skip_svc_or_end_thread(u32 type, ExceptionInfo* info) {
  if (type != 0x301) SVC(ExitThread);
  info->pc += 4;
  return true;
}

static void be_fuzzing_child(void) {
  static u8 stacks[WORKERS][PAGE_SIZE] __attribute__((aligned(16)));
  seed_random();
  exception_handler = skip_svc_or_end_thread;
  const u64 size = ARENA_PAGES * PAGE_SIZE;
  arenas[0] = arenas[1] = SVC(SetHeapSize, 0, 2 * MiB).x[1];
  arenas[2] = (u64)data_arena;
  arenas[3] = (u64)reserve_addresses(size);
  arenas[4] = (u64)reserve_stack_addresses(size);
  arenas[5] = SVC(GetInfo, 0, Info_AliasAddress, CURRENT_PROCESS).x[1];
  for (int index = 0; index < POOL_SIZE; index++) handle_pools[CLASS_PROCESS][index] = environment.process;
  for (int index = 0; index < WORKERS; index++) {
    SVC(StartThread, SVC(CreateThread, 0, work, 0, stacks[index + 1], 44, 1 + index % 2).x[1]);
  }
  SVC(ExitThread);
}

static void fuzz_svcs(const Plan* plan) {
  known_svcs.count = plan->count.svcs;
  memcpy(known_svcs.list, plan->svcs, plan->count.svcs * sizeof(Svc));
  ProcessParameters parameters = child_parameters();
  parameters.system_resource_pages = 16;
  u32 made = 0, succeeded = 0, children = 0;
  for (; made < plan->count.svc_calls; children++) {
    parameters.limit = SUCCEEDS(CreateResourceLimit);
    for (int resource = 0; resource < Limit_Count; resource++) {
      SUCCEEDS(SetResourceLimitLimitValue, parameters.limit, resource, resource == Limit_Memory ? 64 * MiB : 40);
    }
    const Handle child = create_child(be_fuzzing_child, parameters);
    const typeof(tally)* const seen = view_of(child, &tally);
    SUCCEEDS(StartProcess, child, 44, 1, CHILD_STACK_SIZE);
    for (u32 before = -1; before != seen->made; sleep_ns(3 * MILLISECOND)) before = seen->made;
    SUCCEEDS(TerminateProcess, child);
    // A child may have written over its own tally.
    if (seen->made <= CALLS_PER_CHILD + WORKERS) made += seen->made, succeeded += seen->succeeded;
    SUCCEEDS(CloseHandle, child);
    SUCCEEDS(CloseHandle, parameters.limit);
  }
  print("%u SVCs by %u children, %u succeeded", made, children, succeeded);
}
