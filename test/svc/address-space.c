// Says what its address space is like, and uses each part of it. It ends with an SVC that its NPDM may forbid.
#include "expect.h"

int main(void) {
  const u64 end = query_memory((void *)-1).address, heap_size = INFO(HeapSize);
  print("%s: %d bits, alias %lu GiB, heap %lu GiB", INFO(IsApplication) ? "program" : "sysmodule", __builtin_ctzl(end),
        INFO(AliasSize) / GiB, heap_size / GiB);
  CHECK(INFO(TotalMemory) <= heap_size);
  if (heap_size < 8 * GiB) FAILS(OutOfMemory, SetHeapSize, 0, heap_size);
  u8 *const page = allocate_pages(PAGE_SIZE), *const alias = reserve_stack_addresses(PAGE_SIZE);
  SUCCEEDS(MapMemory, alias, page, PAGE_SIZE);
  CHECK((u64)page < end && (u64)alias < end && (u64)local_region() < end);
  FAILS(InvalidCurrentMemory, MapMemory, alias, end, PAGE_SIZE);
  if (INFO(IsApplication)) settle();
  const int status = finish_checks();
  SVC(CreateEvent);
  return status;
}
