// The two ways in which a JIT makes code, and changes it.
#include "expect.h"

enum { MAP, MAP_TO_OWNER, UNMAP, UNMAP_FROM_OWNER };

// Writes a function that returns the value.
static void emit(void *at, u16 value) {
  ((volatile u32 *)at)[0] = 0x52800000 | value << 5;
  ((volatile u32 *)at)[1] = 0xd65f03c0;
}

static void publish(void *written, void *executed) {
  asm volatile("dc cvau, %0; dsb ish; ic ivau, %1; dsb ish; isb" ::"r"(written), "r"(executed) : "memory");
}

static int execute(void *at) { return ((int (*)(void))at)(); }

static void code_memory(void) {
  u8 *const source = allocate_pages(PAGE_SIZE), *const out = reserve_addresses(PAGE_SIZE);
  u8 *const code = reserve_addresses(PAGE_SIZE);
  REFUSES_BAD_RANGES(source, InvalidCurrentMemory, CreateCodeMemory, 0, address, size);
  FAILS(InvalidCurrentMemory, CreateCodeMemory, 0, _start, PAGE_SIZE);
  const Handle memory = SUCCEEDS(CreateCodeMemory, 0, source, PAGE_SIZE);
  CHECK_MEMORY(source, Normal, NONE, LOCKED);

  REFUSES_BAD_RANGES(out, InvalidCurrentMemory, ControlCodeMemory, BAD_HANDLE, 4, address, size, RWX);
  FAILS(InvalidHandle, ControlCodeMemory, BAD_HANDLE, 4, UNMAPPED, PAGE_SIZE, RWX);
  FAILS(InvalidEnumValue, ControlCodeMemory, memory, 4, UNMAPPED, PAGE_SIZE, RWX);
  for (int operation = MAP; operation <= UNMAP_FROM_OWNER; operation++) {
    FAILS(InvalidMemoryRegion, ControlCodeMemory, memory, operation, UNMAPPED, PAGE_SIZE, RWX);
    FAILS(InvalidNewMemoryPermission, ControlCodeMemory, memory, operation, out, PAGE_SIZE, operation ? RW : RX);
  }
  FAILS(InvalidSize, ControlCodeMemory, memory, MAP, out, 2 * PAGE_SIZE, RW);

  SUCCEEDS(ControlCodeMemory, memory, MAP, out, PAGE_SIZE, RW);
  FAILS(InvalidState, ControlCodeMemory, memory, MAP, code, PAGE_SIZE, RW);
  SUCCEEDS(ControlCodeMemory, memory, MAP_TO_OWNER, code, PAGE_SIZE, RX);
  CHECK_MEMORY(out, CodeOut, RW, 0);
  CHECK_MEMORY(code, GeneratedCode, RX, 0);
  CHECK_EQUAL(code[PAGE_SIZE - 1], 0xff);
  for (int value = 1; value <= 3; value++) {
    emit(out, value);
    publish(out, code);
    CHECK_EQUAL(execute(code), value);
  }

  FAILS(InvalidCurrentMemory, ControlCodeMemory, memory, UNMAP, code, PAGE_SIZE, NONE);
  SUCCEEDS(ControlCodeMemory, memory, UNMAP, out, PAGE_SIZE, NONE);
  SUCCEEDS(ControlCodeMemory, memory, UNMAP_FROM_OWNER, code, PAGE_SIZE, NONE);
  SUCCEEDS(CloseHandle, memory);
  CHECK_MEMORY(source, Normal, RW, 0);
  CHECK_EQUAL(*(u32 *)source >> 5 & 0xffff, 3);
}

static void refusing_code_aliases(void) {
  const Handle self = environment.process;
  u8 *const source = allocate_pages(PAGE_SIZE), *const code = reserve_addresses(PAGE_SIZE);
  REFUSES_BAD_RANGES(code, InvalidCurrentMemory, MapProcessCodeMemory, BAD_HANDLE, address, source, size);
  REFUSES_BAD_RANGES(source, InvalidCurrentMemory, UnmapProcessCodeMemory, BAD_HANDLE, code, address, size);
  REFUSES_BAD_RANGES(code, InvalidCurrentMemory, SetProcessMemoryPermission, BAD_HANDLE, address, size, RWX);
  FAILS(InvalidHandle, MapProcessCodeMemory, CURRENT_PROCESS, code, source, PAGE_SIZE);
  FAILS(InvalidHandle, UnmapProcessCodeMemory, CURRENT_PROCESS, code, source, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapProcessCodeMemory, self, INFO(AliasAddress), source, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapProcessCodeMemory, self, code, __data_start, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, UnmapProcessCodeMemory, self, code, source, PAGE_SIZE);
  FAILS(InvalidNewMemoryPermission, SetProcessMemoryPermission, BAD_HANDLE, code, PAGE_SIZE, RWX);
  FAILS(InvalidHandle, SetProcessMemoryPermission, BAD_HANDLE, code, PAGE_SIZE, RX);
  FAILS(InvalidCurrentMemory, SetProcessMemoryPermission, self, source, PAGE_SIZE, RX);
}

// The kernel itself keeps the instruction cache right here, so the guest does nothing about it.
static void code_aliases(void) {
  const Handle self = environment.process;
  u8 *const source = allocate_pages(2 * PAGE_SIZE), *const code = reserve_addresses(2 * PAGE_SIZE);
  for (int value = 1; value <= 3; value++) {
    emit(source, value);
    SUCCEEDS(MapProcessCodeMemory, self, code, source, 2 * PAGE_SIZE);
    CHECK_MEMORY(code, AliasCode, NONE, 0);
    CHECK_MEMORY(source, Normal, NONE, LOCKED);
    SUCCEEDS(SetProcessMemoryPermission, CURRENT_PROCESS, code, PAGE_SIZE, RX);
    CHECK_EQUAL(execute(code), value);

    SUCCEEDS(SetProcessMemoryPermission, self, code + PAGE_SIZE, PAGE_SIZE, RW);
    CHECK_MEMORY(code + PAGE_SIZE, AliasCodeData, RW, 0);
    FAILS(InvalidCurrentMemory, SetProcessMemoryPermission, self, code + PAGE_SIZE, PAGE_SIZE, RX);
    FAILS(InvalidMemoryRegion, UnmapProcessCodeMemory, self, code, source + PAGE_SIZE, PAGE_SIZE);
    SUCCEEDS(UnmapProcessCodeMemory, self, code, source, 2 * PAGE_SIZE);
  }
}

static void process_memory(void) {
  const Handle self = environment.process;
  u8 *const source = allocate_pages(2 * PAGE_SIZE), *const code = reserve_addresses(2 * PAGE_SIZE);
  u8 *const view = reserve_addresses(2 * PAGE_SIZE);
  REFUSES_BAD_RANGES(view, InvalidCurrentMemory, MapProcessMemory, address, BAD_HANDLE, code, size);
  REFUSES_BAD_RANGES(code, InvalidCurrentMemory, UnmapProcessMemory, view, BAD_HANDLE, address, size);
  FAILS(InvalidHandle, MapProcessMemory, view, CURRENT_PROCESS, _start, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapProcessMemory, UNMAPPED, self, 1ul << 39, PAGE_SIZE);
  FAILS(InvalidMemoryRegion, MapProcessMemory, UNMAPPED, self, _start, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapProcessMemory, view, self, source, PAGE_SIZE);

  SUCCEEDS(MapProcessCodeMemory, self, code, source, 2 * PAGE_SIZE);
  SUCCEEDS(SetProcessMemoryPermission, self, code, PAGE_SIZE, RX);
  FAILS(InvalidCurrentMemory, MapProcessMemory, view, self, code, 2 * PAGE_SIZE);
  SUCCEEDS(MapProcessMemory, view, self, code, PAGE_SIZE);
  CHECK_MEMORY(view, SharedCode, RW, 0);
  for (int value = 1; value <= 3; value++) {
    emit(view, value);
    publish(view, code);
    CHECK_EQUAL(execute(code), value);
  }
  FAILS(InvalidMemoryRegion, UnmapProcessMemory, view, self, code + PAGE_SIZE, PAGE_SIZE);
  SUCCEEDS(UnmapProcessMemory, view, self, code, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, UnmapProcessMemory, view, self, code, PAGE_SIZE);
}

int main(void) {
  code_memory();
  refusing_code_aliases();
  code_aliases();
  process_memory();
  return finish_checks();
}
