// Shared memory and transfer memory.
#include "expect.h"

static void creating_shared_memory(void) {
  FAILS(InvalidSize, CreateSharedMemory, 0, 0, RWX, RWX);
  FAILS(InvalidSize, CreateSharedMemory, 0, PAGE_SIZE + 1, RWX, RWX);
  FAILS(InvalidSize, CreateSharedMemory, 0, 8 * GiB, RW, R);
  FAILS(LimitReached, CreateSharedMemory, 0, 8 * GiB - PAGE_SIZE, RW, R);
  FAILS(InvalidNewMemoryPermission, CreateSharedMemory, 0, PAGE_SIZE, ANY_PERMISSION, R);
  FAILS(InvalidNewMemoryPermission, CreateSharedMemory, 0, PAGE_SIZE, RX, R);
  FAILS(InvalidNewMemoryPermission, CreateSharedMemory, 0, PAGE_SIZE, RW, NONE);

  const u64 before = in_use(Limit_Memory);
  fill_handle_table(0);
  FAILS(OutOfHandles, CreateSharedMemory, 0, PAGE_SIZE, RW, ANY_PERMISSION);
  empty_handle_table();
  CHECK_EQUAL(in_use(Limit_Memory), before);
}

static void mapping_shared_memory(void) {
  const u64 size = 2 * PAGE_SIZE, before = in_use(Limit_Memory);
  const Handle shared = SUCCEEDS(CreateSharedMemory, 0, size, RW, R),
               other = SUCCEEDS(CreateSharedMemory, 0, size, R, R);
  CHECK_EQUAL(in_use(Limit_Memory), before + 2 * size);
  u8 *const first = reserve_addresses(size), *const second = reserve_addresses(size);

  REFUSES_BAD_RANGES(first, InvalidCurrentMemory, MapSharedMemory, BAD_HANDLE, address, size, RX);
  REFUSES_BAD_RANGES(first, InvalidCurrentMemory, UnmapSharedMemory, BAD_HANDLE, address, size);
  FAILS(InvalidNewMemoryPermission, MapSharedMemory, BAD_HANDLE, UNMAPPED, size, RX);
  FAILS(InvalidHandle, MapSharedMemory, BAD_HANDLE, UNMAPPED, size, RW);
  FAILS(InvalidHandle, UnmapSharedMemory, environment.main_thread, UNMAPPED, size);
  const u64 outside[] = {(u64)UNMAPPED, INFO(HeapAddress) + GiB, INFO(AliasAddress), (1ul << 39) - PAGE_SIZE};
  for (size_t index = 0; index < COUNT_OF(outside); index++) {
    FAILS(InvalidMemoryRegion, MapSharedMemory, shared, outside[index], size, RW);
    FAILS(InvalidMemoryRegion, UnmapSharedMemory, shared, outside[index], size);
  }
  FAILS(InvalidSize, MapSharedMemory, shared, first, PAGE_SIZE, R);
  FAILS(InvalidNewMemoryPermission, MapSharedMemory, shared, first, size, R);
  FAILS(InvalidNewMemoryPermission, MapSharedMemory, other, first, size, RW);
  FAILS(InvalidCurrentMemory, MapSharedMemory, shared, _start, size, RW);
  FAILS(InvalidCurrentMemory, UnmapSharedMemory, shared, first, size);

  SUCCEEDS(MapSharedMemory, shared, first, size, RW);
  SUCCEEDS(MapSharedMemory, shared, second, size, RW);
  CHECK_MEMORY(first, Shared, RW, 0);
  CHECK_EQUAL(((volatile u8 *)first)[size - 1]++, 0);
  CHECK_EQUAL(((volatile u8 *)second)[size - 1], 1);
  FAILS(InvalidSize, UnmapSharedMemory, shared, first, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, UnmapSharedMemory, other, first, size);
  SUCCEEDS(UnmapSharedMemory, shared, first, size);
  CHECK_MEMORY(first, Free, NONE, 0);

  // The one that is still mapped outlives its handle.
  SUCCEEDS(CloseHandle, shared);
  SUCCEEDS(CloseHandle, other);
  CHECK_EQUAL(second[size - 1], 1);
  CHECK_EQUAL(in_use(Limit_Memory), before + size);
}

static void creating_transfer_memory(void) {
  u8 *const pages = allocate_pages(256 * PAGE_SIZE);
  REFUSES_BAD_RANGES(pages, InvalidCurrentMemory, CreateTransferMemory, 0, address, size, RX);
  FAILS(InvalidNewMemoryPermission, CreateTransferMemory, 0, UNMAPPED, PAGE_SIZE, RX);
  FAILS(InvalidCurrentMemory, CreateTransferMemory, 0, UNMAPPED, PAGE_SIZE, R);
  FAILS(InvalidCurrentMemory, CreateTransferMemory, 0, _start, PAGE_SIZE, R);

  fill_handle_table(0);
  FAILS(OutOfHandles, CreateTransferMemory, 0, pages, PAGE_SIZE, NONE);
  empty_handle_table();
  CHECK_MEMORY(pages, Normal, RW, 0);

  Handle handles[256];
  u64 count = 0;
  SvcReturn created;
  while (count < 256 && !(created = SVC(CreateTransferMemory, 0, pages + count * PAGE_SIZE, PAGE_SIZE, R)).result) {
    handles[count++] = created.x[1];
  }
  CHECK_EQUAL(created.result, LimitReached);
  CHECK_EQUAL(in_use(Limit_TransferMemories), count);
  while (count) SVC(CloseHandle, handles[--count]);
  CHECK_EQUAL(in_use(Limit_TransferMemories), 0);
}

static void mapping_transfer_memory(u32 permission) {
  const u64 size = 2 * PAGE_SIZE;
  u8 *const owned = allocate_pages(size), *const view = reserve_addresses(size);
  owned[1] = 5;
  const Handle memory = SUCCEEDS(CreateTransferMemory, 0, owned, size, permission);
  CHECK_MEMORY(owned, Normal, permission, LOCKED);
  FAILS(InvalidCurrentMemory, CreateTransferMemory, 0, owned, size, permission);

  REFUSES_BAD_RANGES(view, InvalidCurrentMemory, MapTransferMemory, BAD_HANDLE, address, size, RX);
  REFUSES_BAD_RANGES(view, InvalidCurrentMemory, UnmapTransferMemory, BAD_HANDLE, address, size);
  FAILS(InvalidState, MapTransferMemory, BAD_HANDLE, view, size, RX);
  FAILS(InvalidHandle, MapTransferMemory, BAD_HANDLE, UNMAPPED, size, permission);
  FAILS(InvalidMemoryRegion, MapTransferMemory, memory, UNMAPPED, size, permission);
  FAILS(InvalidSize, MapTransferMemory, memory, view, PAGE_SIZE, permission);
  FAILS(InvalidState, MapTransferMemory, memory, view, size, permission == R ? RW : R);
  FAILS(InvalidCurrentMemory, UnmapTransferMemory, memory, view, size);

  SUCCEEDS(MapTransferMemory, memory, view, size, permission);
  CHECK_EQUAL(query_memory(view).type, permission == NONE ? Type_Transferred : Type_SharedTransferred);
  CHECK_EQUAL(view[1]++, 5);
  FAILS(InvalidState, MapTransferMemory, memory, reserve_addresses(size), size, permission);
  FAILS(InvalidHandle, UnmapTransferMemory, BAD_HANDLE, view, size);
  FAILS(InvalidSize, UnmapTransferMemory, memory, view, PAGE_SIZE);
  SUCCEEDS(UnmapTransferMemory, memory, view, size);
  SUCCEEDS(CloseHandle, memory);
  CHECK_MEMORY(owned, Normal, RW, 0);
  CHECK_EQUAL(owned[1], 6);
}

int main(void) {
  creating_shared_memory();
  mapping_shared_memory();
  creating_transfer_memory();
  mapping_transfer_memory(NONE);
  mapping_transfer_memory(R);
  mapping_transfer_memory(RW);
  return finish_checks();
}
