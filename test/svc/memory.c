// The heap, queries, permissions, attributes and stack aliases.
#include "expect.h"

static u8 data_page[PAGE_SIZE] __attribute__((aligned(PAGE_SIZE)));

static void heap(void) {
  FAILS(InvalidSize, SetHeapSize, 0, MiB);
  FAILS(InvalidSize, SetHeapSize, 0, 8 * GiB);
  FAILS(LimitReached, SetHeapSize, 0, 4 * GiB);

  const u64 used = INFO(UsedMemory);
  u8 *const base = (u8 *)SUCCEEDS(SetHeapSize, 0, 4 * MiB);
  CHECK_EQUAL(base, INFO(HeapAddress));
  CHECK_EQUAL(INFO(UsedMemory), used + 4 * MiB);
  CHECK_EQUAL(query_memory(base + 3 * MiB).address, base);
  CHECK_EQUAL(query_memory(base).size, 4 * MiB);
  CHECK_MEMORY(base, Normal, RW, 0);
  base[0] = base[3 * MiB] = 7;

  SUCCEEDS(SetMemoryPermission, base + 3 * MiB, PAGE_SIZE, R);
  FAILS(InvalidCurrentMemory, SetHeapSize, 0, 2 * MiB);
  SUCCEEDS(SetMemoryPermission, base + 3 * MiB, PAGE_SIZE, RW);
  CHECK_EQUAL(SUCCEEDS(SetHeapSize, 0, 2 * MiB), base);
  CHECK_MEMORY(base + 2 * MiB, Free, NONE, 0);
  SUCCEEDS(SetHeapSize, 0, 4 * MiB);
  CHECK_EQUAL(base[0], 7);
  CHECK_EQUAL(base[3 * MiB], 0);
  SUCCEEDS(SetHeapSize, 0, 0);
  CHECK_EQUAL(INFO(UsedMemory), used);
}

static void queries(void) {
  struct {
    MemoryInfo info;
    u64 after;
  } out;
  memset(&out, 0xee, sizeof out);
  CHECK_EQUAL((u32)SUCCEEDS(QueryMemory, &out.info, -1, _start + 5), 0);
  const MemoryInfo text = {(u64)_start, __rodata_start - _start, Type_Code, 0, RX, 0, 0, 0};
  CHECK_EQUAL(memcmp(&out.info, &text, sizeof text), 0);
  CHECK_EQUAL(out.after, 0xeeeeeeeeeeeeeeee);
  CHECK_MEMORY(__rodata_start, Code, R, 0);
  CHECK_MEMORY(data_page, CodeData, RW, 0);
  CHECK_MEMORY(&out, Stack, RW, 0);
  CHECK_MEMORY(local_region(), ThreadLocal, RW, 0);

  const u64 end = 1ul << 39;
  const MemoryInfo beyond = {end, -end, Type_Inaccessible, 0, NONE, 0, 0, 0};
  for (int index = 0; index < 3; index++) {
    SUCCEEDS(QueryMemory, &out.info, 0, ((u64[]){end, 1ul << 60, -1ul})[index]);
    CHECK_EQUAL(memcmp(&out.info, &beyond, sizeof beyond), 0);
  }
  u64 address = 0;
  for (MemoryInfo info; address < end; address += info.size) {
    info = query_memory((void *)address);
    if (!CHECK_EQUAL(info.address, address)) break;
  }
  CHECK_EQUAL(address, end);

  memset(&out, 0xee, sizeof out);
  FAILS(InvalidHandle, QueryProcessMemory, &out.info, 0, BAD_HANDLE, _start);
  CHECK_EQUAL(out.info.address & out.info.size, 0xeeeeeeeeeeeeeeee);
  FAILS(InvalidHandle, QueryProcessMemory, UNMAPPED, 0, CURRENT_THREAD, _start);
  FAILS(InvalidPointer, QueryMemory, UNMAPPED, 0, _start);
  FAILS(InvalidPointer, QueryMemory, __rodata_start - sizeof(MemoryInfo), 0, _start);
  SUCCEEDS(QueryProcessMemory, &out.info, 0, CURRENT_PROCESS, _start);
  CHECK_EQUAL(memcmp(&out.info, &text, sizeof text), 0);
}

static void permissions(void) {
  u8 *const pages = allocate_pages(3 * PAGE_SIZE);
  REFUSES_BAD_RANGES(pages, InvalidCurrentMemory, SetMemoryPermission, address, size, RWX);
  FAILS(InvalidNewMemoryPermission, SetMemoryPermission, 1ul << 39, PAGE_SIZE, RX);
  FAILS(InvalidNewMemoryPermission, SetMemoryPermission, pages, PAGE_SIZE, W);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, 1ul << 39, PAGE_SIZE, R);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, UNMAPPED, PAGE_SIZE, R);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, _start, PAGE_SIZE, R);

  const u64 heap_size = query_memory(pages).size;
  SUCCEEDS(SetMemoryPermission, pages + PAGE_SIZE, PAGE_SIZE, NONE);
  CHECK_MEMORY(pages + PAGE_SIZE, Normal, NONE, 0);
  CHECK_EQUAL(query_memory(pages + PAGE_SIZE).size, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, pages, 3 * PAGE_SIZE, RW);
  SUCCEEDS(SetMemoryPermission, pages + PAGE_SIZE, PAGE_SIZE, RW);
  CHECK_EQUAL(query_memory(pages).size, heap_size);
}

static void attributes(void) {
  u8 *const page = allocate_pages(PAGE_SIZE);
  REFUSES_BAD_RANGES(page, InvalidCurrentMemory, SetMemoryAttribute, address, size, LOCKED, UNCACHED);
  FAILS(InvalidCombination, SetMemoryAttribute, UNMAPPED, PAGE_SIZE, 0, UNCACHED);
  FAILS(InvalidCombination, SetMemoryAttribute, page, PAGE_SIZE, LOCKED, LOCKED);
  FAILS(InvalidCombination, SetMemoryAttribute, data_page, PAGE_SIZE, PERMISSION_LOCKED, 0);
  FAILS(InvalidCurrentMemory, SetMemoryAttribute, UNMAPPED, PAGE_SIZE, UNCACHED, UNCACHED);
  FAILS(InvalidCurrentMemory, SetMemoryAttribute, _start, PAGE_SIZE, UNCACHED, UNCACHED);
  FAILS(InvalidCurrentMemory, SetMemoryAttribute, page, PAGE_SIZE, PERMISSION_LOCKED, PERMISSION_LOCKED);

  SUCCEEDS(SetMemoryAttribute, page, PAGE_SIZE, UNCACHED, UNCACHED);
  CHECK_MEMORY(page, Normal, RW, UNCACHED);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, page, PAGE_SIZE, R);
  SUCCEEDS(SetMemoryAttribute, page, PAGE_SIZE, UNCACHED, 0);
  CHECK_MEMORY(page, Normal, RW, 0);

  SUCCEEDS(SetMemoryPermission, data_page, PAGE_SIZE, R);
  SUCCEEDS(SetMemoryAttribute, data_page, PAGE_SIZE, PERMISSION_LOCKED, PERMISSION_LOCKED);
  CHECK_MEMORY(data_page, CodeData, R, PERMISSION_LOCKED);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, data_page, PAGE_SIZE, RW);
}

static void stack_aliases(void) {
  u8 *const source = allocate_pages(2 * PAGE_SIZE), *const other = allocate_pages(PAGE_SIZE);
  u8 *const alias = reserve_stack_addresses(2 * PAGE_SIZE), *const other_alias = reserve_stack_addresses(PAGE_SIZE);
  const u64 stack_end = INFO(StackAddress) + INFO(StackSize);
  REFUSES_BAD_RANGES(alias, InvalidCurrentMemory, MapMemory, address, UNMAPPED, size);
  REFUSES_BAD_RANGES(source, InvalidCurrentMemory, MapMemory, UNMAPPED, address, size);
  REFUSES_BAD_RANGES(alias, InvalidCurrentMemory, UnmapMemory, address, UNMAPPED, size);
  FAILS(InvalidCurrentMemory, MapMemory, UNMAPPED, 1ul << 39, PAGE_SIZE);
  FAILS(InvalidMemoryRegion, MapMemory, UNMAPPED, UNMAPPED, PAGE_SIZE);
  FAILS(InvalidMemoryRegion, MapMemory, INFO(AliasAddress), source, PAGE_SIZE);
  FAILS(InvalidMemoryRegion, MapMemory, INFO(HeapAddress) + GiB, source, PAGE_SIZE);
  FAILS(InvalidMemoryRegion, MapMemory, stack_end - PAGE_SIZE, source, 2 * PAGE_SIZE);
  FAILS(InvalidMemoryRegion, UnmapMemory, UNMAPPED, source, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapMemory, alias, UNMAPPED, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapMemory, alias, _start, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, UnmapMemory, alias, source, PAGE_SIZE);

  source[PAGE_SIZE] = 1;
  SUCCEEDS(MapMemory, alias, source, 2 * PAGE_SIZE);
  CHECK_MEMORY(alias, Stack, RW, 0);
  CHECK_MEMORY(source, Normal, NONE, LOCKED);
  CHECK_EQUAL(alias[PAGE_SIZE]++, 1);
  FAILS(InvalidCurrentMemory, MapMemory, other_alias, source, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapMemory, alias, other, PAGE_SIZE);
  CHECK_MEMORY(other, Normal, RW, 0);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, alias, PAGE_SIZE, R);
  FAILS(InvalidMemoryRegion, UnmapMemory, alias, source + PAGE_SIZE, PAGE_SIZE);

  SUCCEEDS(UnmapMemory, alias + PAGE_SIZE, source + PAGE_SIZE, PAGE_SIZE);
  CHECK_EQUAL(source[PAGE_SIZE], 2);
  CHECK_MEMORY(alias + PAGE_SIZE, Free, NONE, 0);
  CHECK_MEMORY(source, Normal, NONE, LOCKED);
  SUCCEEDS(UnmapMemory, alias, source, PAGE_SIZE);
  CHECK_MEMORY(source, Normal, RW, 0);
}

int main(void) {
  heap();
  queries();
  permissions();
  attributes();
  stack_aliases();
  return finish_checks();
}
