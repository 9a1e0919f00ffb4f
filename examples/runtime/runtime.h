// A little runtime for the project's own guests, in place of libnx and a C library.
//
// A guest defines `int main(void)`. What that returns goes to the homebrew loader, and anything but 0 fails the run.
#pragma once

#include "ipc.h"
#include "svc.h"
#include "thread.h"

// What the homebrew loader passed. A guest that is started as an NSO has only a main thread and a process handle.
typedef struct {
  u32 key, flags;
  u64 values[2];
} ConfigEntry;

typedef struct {
  const ConfigEntry* config;
  Handle main_thread;
  Handle process;
  const char* command_line;
  char* next_path;
  char* next_command_line;
} Environment;

extern Environment environment;

// Zero-filled pages of the heap, which are never freed.
void* allocate_pages(size_t size);

// Addresses that nothing is mapped at: for shared memory and code, and for MapMemory.
void* reserve_addresses(size_t size);
void* reserve_stack_addresses(size_t size);

MemoryInfo query_memory(const void* address);

// Writes a line of debug output. Knows %s, %c, %d, %u and %x, with l and a width.
void print(const char* format, ...) __attribute__((format(printf, 1, 2)));

// Aborts the program with the result, unless that is success.
void require(Result result);

typedef struct {
  u64 x[9], lr, sp, pc;
  u32 pstate, afsr0, afsr1, esr;
  u64 far;
} ExceptionInfo;

// If set, it is called for a fault, and returns whether to go on with the registers in `info`.
extern bool (*exception_handler)(u32 type, ExceptionInfo* info);

void* memcpy(void* to, const void* from, size_t size);
void* memmove(void* to, const void* from, size_t size);
void* memset(void* to, int byte, size_t size);
int memcmp(const void* a, const void* b, size_t size);
size_t strlen(const char* text);
int strcmp(const char* a, const char* b);
