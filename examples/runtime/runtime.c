#include "runtime.h"

enum { KEY_END = 0, KEY_MAIN_THREAD = 1, KEY_NEXT_LOAD = 2, KEY_HEAP = 3, KEY_ARGV = 5, KEY_PROCESS = 10 };
enum { INFO_STACK_REGION = 14, INFO_CURRENT_PROCESS = 65001 };

#define OWN_HEAP_SIZE (32ul << 20)
#define NOT_HANDLED RESULT(1, 124)
#define OUT_OF_MEMORY RESULT(1, 104)
#define HIDDEN __attribute__((visibility("hidden")))

typedef struct {
  u64 offset, kind, addend;
} Relocation;

extern HIDDEN u8 _start[];
extern HIDDEN const Relocation __relocations_start[], __relocations_end[];
int main(void);

Environment environment;
bool (*exception_handler)(u32 type, ExceptionInfo* info);
static u64 heap_next, heap_end;

static void read_config(const ConfigEntry* entry) {
  for (environment.config = entry; entry->key != KEY_END; entry++) {
    const u64 first = entry->values[0], second = entry->values[1];
    if (entry->key == KEY_MAIN_THREAD) environment.main_thread = first;
    if (entry->key == KEY_PROCESS) environment.process = first;
    if (entry->key == KEY_ARGV) environment.command_line = (const char*)second;
    if (entry->key == KEY_HEAP) heap_next = first, heap_end = first + second;
    if (entry->key == KEY_NEXT_LOAD)
      environment.next_path = (char*)first, environment.next_command_line = (char*)second;
  }
}

int runtime_start(const ConfigEntry* config, Handle main_thread) {
  // A static program has only relative relocations.
  for (const Relocation* at = __relocations_start; at < __relocations_end; at++) {
    *(u64*)(_start + at->offset) = (u64)_start + at->addend;
  }
  environment.main_thread = main_thread;
  if (config) read_config(config);
  if (!config) environment.process = SVC(GetInfo, 0, INFO_CURRENT_PROCESS).x[1];
  set_current_thread(environment.main_thread);

  const int status = main();
  if (config) return status;
  require(status);
  return SVC(ExitProcess).result;
}

Result runtime_exception(u32 type, ExceptionInfo* info) {
  return exception_handler && exception_handler(type, info) ? 0 : NOT_HANDLED;
}

void require(Result result) {
  if (result) SVC(Break, 0, &result, sizeof result);
}

static u64 take(u64* next, size_t size) {
  const u64 rounded = (size + PAGE_SIZE - 1) & -PAGE_SIZE;
  return __atomic_fetch_add(next, rounded, __ATOMIC_RELAXED);
}

void* allocate_pages(size_t size) {
  if (!heap_end) {
    const SvcReturn heap = SVC(SetHeapSize, 0, OWN_HEAP_SIZE);
    require(heap.result);
    heap_next = heap.x[1], heap_end = heap_next + OWN_HEAP_SIZE;
  }
  const u64 address = take(&heap_next, size);
  if (address + size > heap_end) require(OUT_OF_MEMORY);
  return (void*)address;
}

// Far enough past the image, and past the first stack, for nothing else to be there.
#define CLEARANCE (256ul << 20)

void* reserve_addresses(size_t size) {
  static u64 used;
  return _start + CLEARANCE + take(&used, size + PAGE_SIZE);
}

void* reserve_stack_addresses(size_t size) {
  static u64 used;
  return (u8*)SVC(GetInfo, 0, INFO_STACK_REGION, CURRENT_PROCESS).x[1] + 2 * CLEARANCE + take(&used, size + PAGE_SIZE);
}

MemoryInfo query_memory(const void* address) {
  MemoryInfo info;
  require(SVC(QueryMemory, &info, 0, address).result);
  return info;
}
