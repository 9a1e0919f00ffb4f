// Memory outside the heap, devices and caches. The NPDM gives this program a system resource.
#include "expect.h"

enum { DEVICE_DISPLAY = 2, DEVICE_VIC = 13, DEVICE_COUNT = 39 };

static void alias_region(void) {
  u8* const base = (u8*)INFO(AliasAddress);
  const u64 used = INFO(UsedMemory);
  CHECK_EQUAL(INFO(SystemResourceSize), 2 * MiB);
  CHECK_EQUAL(INFO(UsedNonSystemMemory), used - 2 * MiB);
  CHECK_EQUAL(INFO(TotalNonSystemMemory), INFO(TotalMemory) - 2 * MiB);
  REFUSES_BAD_RANGES(base, InvalidMemoryRegion, MapPhysicalMemory, address, size);
  REFUSES_BAD_RANGES(base, InvalidMemoryRegion, UnmapPhysicalMemory, address, size);
  FAILS(InvalidMemoryRegion, MapPhysicalMemory, base - PAGE_SIZE, 2 * PAGE_SIZE);
  FAILS(LimitReached, MapPhysicalMemory, base, 4 * GiB);

  SUCCEEDS(MapPhysicalMemory, base + PAGE_SIZE, PAGE_SIZE);
  base[PAGE_SIZE] = 9;
  SUCCEEDS(MapPhysicalMemory, base, 3 * PAGE_SIZE);
  CHECK_EQUAL(base[PAGE_SIZE], 9);
  CHECK_MEMORY(base, Normal, RW, 0);
  CHECK_EQUAL(query_memory(base).size, 3 * PAGE_SIZE);
  CHECK_EQUAL(INFO(UsedMemory), used + 3 * PAGE_SIZE);

  const Handle lent = SUCCEEDS(CreateTransferMemory, 0, base, PAGE_SIZE, R);
  FAILS(InvalidCurrentMemory, UnmapPhysicalMemory, base, 8 * PAGE_SIZE);
  SUCCEEDS(CloseHandle, lent);
  SUCCEEDS(UnmapPhysicalMemory, base, 8 * PAGE_SIZE);
  CHECK_MEMORY(base, Free, NONE, 0);
  CHECK_EQUAL(INFO(UsedMemory), used);
}

static void insecure_memory(void) {
  u8* const pages = reserve_addresses(2 * PAGE_SIZE);
  const u64 used = INFO(UsedMemory);
  FAILS(InvalidSize, MapInsecurePhysicalMemory, pages + 1, 1);
  FAILS(InvalidAddress, MapInsecurePhysicalMemory, pages + 1, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, MapInsecurePhysicalMemory, pages, -PAGE_SIZE);
  FAILS(InvalidMemoryRegion, MapInsecurePhysicalMemory, INFO(AliasAddress), PAGE_SIZE);
  FAILS(OutOfMemory, MapInsecurePhysicalMemory, pages, 4 * GiB);
  FAILS(InvalidSize, UnmapInsecurePhysicalMemory, pages + 1, 0);
  FAILS(InvalidCurrentMemory, UnmapInsecurePhysicalMemory, pages, PAGE_SIZE);
  SUCCEEDS(MapInsecurePhysicalMemory, pages, 2 * PAGE_SIZE);
  CHECK_MEMORY(pages, Insecure, RW, 0);
  CHECK_EQUAL(pages[PAGE_SIZE]++, 0);
  CHECK_EQUAL(INFO(UsedMemory), used);
  FAILS(InvalidCurrentMemory, MapInsecurePhysicalMemory, pages, PAGE_SIZE);
  SUCCEEDS(UnmapInsecurePhysicalMemory, pages, 2 * PAGE_SIZE);
  CHECK_MEMORY(pages, Free, NONE, 0);
}

// It is for sysmodules; processes.c has one use it.
static void unsafe_memory(void) {
  u8* const page = reserve_addresses(PAGE_SIZE);
  REFUSES_BAD_RANGES(page, InvalidCurrentMemory, MapPhysicalMemoryUnsafe, address, size);
  REFUSES_BAD_RANGES(page, InvalidCurrentMemory, UnmapPhysicalMemoryUnsafe, address, size);
  FAILS(InvalidMemoryRegion, MapPhysicalMemoryUnsafe, INFO(AliasAddress), PAGE_SIZE);
  FAILS(InvalidMemoryPool, MapPhysicalMemoryUnsafe, page, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, UnmapPhysicalMemoryUnsafe, page, PAGE_SIZE);
  FAILS(InvalidSize, SetUnsafeLimit, 8 * GiB + 1);
  FAILS(OutOfRange, SetUnsafeLimit, 8 * GiB);
}

static u64 physical_address_of(const void* address) {
  const SvcReturn run = SUCCEEDS_WITH(QueryPhysicalAddress, 0, address);
  CHECK((u64)address - run.x[2] < run.x[3]);
  return run.x[1] + ((u64)address - run.x[2]);
}

static void physical_addresses(void) {
  u8 *const pages = allocate_pages(2 * PAGE_SIZE), *const alias = reserve_stack_addresses(PAGE_SIZE);
  FAILS(InvalidCurrentMemory, QueryPhysicalAddress, 0, UNMAPPED);
  FAILS(InvalidCurrentMemory, QueryPhysicalAddress, 0, -1);
  FAILS(InvalidCurrentMemory, QueryPhysicalAddress, 0, _start);
  FAILS(InvalidCurrentMemory, QueryPhysicalAddress, 0, local_region());
  const u64 physical = physical_address_of(pages + 5);
  CHECK(physical >= 2 * GiB && physical % PAGE_SIZE == 5);
  CHECK(physical_address_of(pages + PAGE_SIZE + 5) != physical);
  SUCCEEDS(MapMemory, alias, pages, PAGE_SIZE);
  FAILS(InvalidCurrentMemory, QueryPhysicalAddress, 0, pages);
  CHECK_EQUAL(physical_address_of(alias + 5), physical);
  CHECK_EQUAL(SUCCEEDS_WITH(QueryPhysicalAddress, 0, alias + 5).x[3], PAGE_SIZE);
}

static void attaching_devices(void) {
  FAILS(InvalidMemoryRegion, CreateDeviceAddressSpace, 0, 1, PAGE_SIZE);
  FAILS(InvalidMemoryRegion, CreateDeviceAddressSpace, 0, 0, 0);
  FAILS(InvalidMemoryRegion, CreateDeviceAddressSpace, 0, PAGE_SIZE, 16 * GiB);
  const Handle narrow = SUCCEEDS(CreateDeviceAddressSpace, 0, 0, 4 * GiB);
  const Handle wide = SUCCEEDS(CreateDeviceAddressSpace, 0, 0, 16 * GiB);
  FAILS(InvalidHandle, AttachDeviceAddressSpace, DEVICE_COUNT, BAD_HANDLE);
  FAILS(NotFound, AttachDeviceAddressSpace, DEVICE_COUNT, narrow);
  FAILS(NotFound, DetachDeviceAddressSpace, -1, narrow);
  FAILS(InvalidCombination, AttachDeviceAddressSpace, DEVICE_VIC, wide);
  SUCCEEDS(AttachDeviceAddressSpace, DEVICE_VIC, narrow);
  SUCCEEDS(AttachDeviceAddressSpace, DEVICE_DISPLAY, wide);
  FAILS(Busy, AttachDeviceAddressSpace, DEVICE_VIC, narrow);
  FAILS(Busy, AttachDeviceAddressSpace, DEVICE_DISPLAY, narrow);
  FAILS(InvalidState, DetachDeviceAddressSpace, DEVICE_DISPLAY, narrow);
  SUCCEEDS(DetachDeviceAddressSpace, DEVICE_DISPLAY, wide);
  SUCCEEDS(AttachDeviceAddressSpace, DEVICE_DISPLAY, narrow);
}

static void mapping_for_devices(void) {
  const Handle space = SUCCEEDS(CreateDeviceAddressSpace, 0, GiB, GiB), self = CURRENT_PROCESS;
  u8* const page = allocate_pages(PAGE_SIZE);
  const u64 aligned = GiB + (u64)page % (4 * MiB), elsewhere = aligned + PAGE_SIZE;
  REFUSES_BAD_RANGES(page, InvalidCurrentMemory, MapDeviceAddressSpaceByForce, 0, 0, address, size, GiB, X);
  REFUSES_BAD_RANGES(page, InvalidCurrentMemory, MapDeviceAddressSpaceAligned, 0, 0, address, size, aligned, X);
  REFUSES_BAD_RANGES(page, InvalidCurrentMemory, UnmapDeviceAddressSpace, 0, 0, address, size, GiB);
  FAILS(InvalidAddress, MapDeviceAddressSpaceAligned, space, self, page, PAGE_SIZE, elsewhere, RW);
  FAILS(InvalidMemoryRegion, MapDeviceAddressSpaceByForce, 0, 0, page, PAGE_SIZE, -PAGE_SIZE, X);
  FAILS(InvalidNewMemoryPermission, MapDeviceAddressSpaceByForce, 0, 0, page, PAGE_SIZE, GiB, X | 1 << 17);
  FAILS(InvalidEnumValue, MapDeviceAddressSpaceByForce, 0, 0, page, PAGE_SIZE, GiB, RW | 1 << 17);
  FAILS(InvalidHandle, MapDeviceAddressSpaceByForce, space, 0, page, PAGE_SIZE, GiB, RW);
  FAILS(InvalidCurrentMemory, MapDeviceAddressSpaceByForce, space, self, page, PAGE_SIZE, 2 * GiB, RW);
  FAILS(InvalidCurrentMemory, MapDeviceAddressSpaceByForce, space, self, __rodata_start, PAGE_SIZE, GiB, RW);

  SUCCEEDS(MapDeviceAddressSpaceAligned, space, self, page, PAGE_SIZE, aligned, RW);
  FAILS(InvalidCurrentMemory, MapDeviceAddressSpaceByForce, space, self, page, PAGE_SIZE, aligned, RW);
  SUCCEEDS(MapDeviceAddressSpaceByForce, space, self, page, PAGE_SIZE, elsewhere, W);
  CHECK_MEMORY(page, Normal, RW, DEVICE_SHARED);
  CHECK_EQUAL(query_memory(page).device_count, 2);
  FAILS(InvalidCurrentMemory, SetMemoryPermission, page, PAGE_SIZE, R);
  FAILS(InvalidCurrentMemory, UnmapDeviceAddressSpace, space, self, page, PAGE_SIZE, elsewhere + PAGE_SIZE);
  SUCCEEDS(UnmapDeviceAddressSpace, space, self, page, PAGE_SIZE, aligned);
  CHECK_EQUAL(query_memory(page).device_count, 1);
  SUCCEEDS(UnmapDeviceAddressSpace, space, self, page, PAGE_SIZE, elsewhere);
  CHECK_MEMORY(page, Normal, RW, 0);
}

#define CHECK_CACHE_OPERATION(name, on_read_only)                  \
  FAILS(InvalidSize, name, BAD_HANDLE, page, 0);                   \
  FAILS(InvalidHandle, name, BAD_HANDLE, UNMAPPED, 1);             \
  FAILS(InvalidCurrentMemory, name, CURRENT_PROCESS, UNMAPPED, 1); \
  FAILS(on_read_only, name, CURRENT_PROCESS, __rodata_start, 1);   \
  SUCCEEDS(name, CURRENT_PROCESS, page + 1, 100)

static void caches(void) {
  u8* const page = allocate_pages(PAGE_SIZE);
  SUCCEEDS(FlushDataCache, UNMAPPED, 0);
  SUCCEEDS(FlushDataCache, page + 1, 100);
  FAILS(InvalidCurrentMemory, FlushDataCache, UNMAPPED, 1);
  FAILS(InvalidCurrentMemory, FlushDataCache, page, -1);
  CHECK_CACHE_OPERATION(StoreProcessDataCache, 0);
  CHECK_CACHE_OPERATION(FlushProcessDataCache, 0);
  CHECK_CACHE_OPERATION(InvalidateProcessDataCache, InvalidCurrentMemory);
  const u64 start = now_ns();
  SVC(FlushEntireDataCache);
  CHECK(now_ns() - start >= MILLISECOND);
}

int main(void) {
  alias_region();
  insecure_memory();
  unsafe_memory();
  physical_addresses();
  attaching_devices();
  mapping_for_devices();
  caches();
  return finish_checks();
}
