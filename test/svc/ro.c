// Loads /plugin.nro through ro, with /plugin.nrr.
#include "card-file.h"
#include "expect.h"

enum { LOAD_NRO, UNLOAD_NRO, LOAD_NRR, UNLOAD_NRR, INITIALIZE, LOAD_NRR_EX = 10 };
enum { AlreadyLoaded = 3, InvalidNro = 4, InvalidNrr = 6, NotAuthorized = 9 };
enum { BadAddress = 1025, BadSize, NotLoaded = 1028, NotRegistered, InvalidSession, InvalidProcess };

#define RO_RESULT(description) RESULT(22, description)

static Handle ro;
static u8* base;

static Result send(u32 command, const volatile void* address, u64 size, const void* bss, u64 bss_size, Handle process) {
  const u64 in[] = {0, (u64)address, size, (u64)bss, bss_size};
  const Span out = command == LOAD_NRO ? SPAN(base) : (Span){};
  return CALL(ro, command, IN(in), .out = out, .send_process_id = true, .copy_handles = {process});
}

// The plugin's entry point passes on what its main returns, if it is called as the homebrew loader would.
static int call_plugin(void) { return ((int (*)(const ConfigEntry*, s64))base)(&(ConfigEntry){}, -1); }

int main(void) {
  const Span nro = read_card_file("/plugin.nro"), nrr = read_card_file("/plugin.nrr");
  const u32* const header = (const u32*)nro.data;
  const u64 bss_size = header[14], rodata_offset = header[10], data_offset = header[12];
  u8* const bss = allocate_pages(bss_size);

  ro = open_service("ldr:ro");
  CHECK_EQUAL(send(LOAD_NRR, nrr.data, nrr.size, 0, 0, 0), RO_RESULT(InvalidProcess));
  CHECK_EQUAL(send(INITIALIZE, 0, 0, 0, 0, CURRENT_THREAD), RO_RESULT(InvalidProcess));
  CHECK_OK(send(INITIALIZE, 0, 0, 0, 0, CURRENT_PROCESS));
  CHECK_EQUAL(send(LOAD_NRO, nro.data, nro.size, bss, bss_size, 0), RO_RESULT(NotAuthorized));
  CHECK_EQUAL(send(LOAD_NRR, nrr.data + 1, 0, 0, 0, 0), RO_RESULT(BadAddress));
  CHECK_EQUAL(send(LOAD_NRR, nrr.data, 0, 0, 0, 0), RO_RESULT(BadSize));
  CHECK_EQUAL(send(LOAD_NRR, nrr.data, -PAGE_SIZE, 0, 0, 0), RO_RESULT(BadSize));
  CHECK_EQUAL(send(LOAD_NRR, nrr.data, 2 * nrr.size, 0, 0, 0), RO_RESULT(BadSize));
  CHECK_EQUAL(send(LOAD_NRR, nro.data, nro.size, 0, 0, 0), RO_RESULT(InvalidNrr));
  CHECK_EQUAL(send(LOAD_NRR, UNMAPPED, PAGE_SIZE, 0, 0, 0), InvalidCurrentMemory);
  CHECK_OK(send(LOAD_NRR, nrr.data, nrr.size, 0, 0, 0));
  CHECK_MEMORY(nrr.data, Normal, NONE, LOCKED);

  CHECK_EQUAL(send(LOAD_NRO, nro.data, nro.size, 0, 0, 0), RO_RESULT(InvalidNro));
  CHECK_EQUAL(send(LOAD_NRO, nro.data, nro.size, (void*)nro.data, PAGE_SIZE, 0), InvalidCurrentMemory);
  CHECK_MEMORY(nro.data, Normal, RW, 0);
  u8* const copy = memcpy(allocate_pages(nro.size), (void*)nro.data, nro.size);
  CHECK_OK(send(LOAD_NRO, nro.data, nro.size, bss, bss_size, 0));
  CHECK_MEMORY(base, AliasCode, RX, 0);
  CHECK_MEMORY(base + rodata_offset, AliasCode, R, 0);
  CHECK_MEMORY(base + data_offset, AliasCodeData, RW, 0);
  CHECK_MEMORY(base + nro.size, AliasCodeData, RW, 0);
  CHECK_EQUAL(call_plugin(), 1042);
  CHECK_EQUAL(call_plugin(), 2048);
  CHECK_EQUAL(send(LOAD_NRO, copy, nro.size, allocate_pages(bss_size), bss_size, 0), RO_RESULT(AlreadyLoaded));

  u64 listed[2][6], own_id = SUCCEEDS(GetProcessId, 0, CURRENT_PROCESS);
  u32 count;
  CHECK_OK(CALL(open_service("ro:dmnt"), 0, IN(own_id), OUT(count), .receive = {SPAN(listed)}));
  CHECK(count == 1 && listed[0][4] == (u64)base && listed[0][5] == nro.size + bss_size);

  CHECK_EQUAL(send(UNLOAD_NRO, base + PAGE_SIZE, 0, 0, 0, 0), RO_RESULT(NotLoaded));
  CHECK_OK(send(UNLOAD_NRO, base, 0, 0, 0, 0));
  CHECK_MEMORY(base, Free, NONE, 0);
  CHECK_MEMORY(bss, Normal, RW, 0);
  CHECK_EQUAL(send(UNLOAD_NRR, nro.data, 0, 0, 0, 0), RO_RESULT(NotRegistered));

  // A process has one session at a time, and closing it gives the NRRs back.
  const Handle first = ro;
  ro = open_service("ro:1");
  CHECK_EQUAL(send(INITIALIZE, 0, 0, 0, 0, CURRENT_PROCESS), RO_RESULT(InvalidSession));
  SUCCEEDS(CloseHandle, first);
  CHECK_OK(send(INITIALIZE, 0, 0, 0, 0, CURRENT_PROCESS));
  CHECK_OK(send(LOAD_NRR_EX, nrr.data, nrr.size, 0, 0, CURRENT_PROCESS));
  CHECK_OK(send(LOAD_NRO, copy, nro.size, memset(bss, 0, bss_size), bss_size, 0));
  CHECK_OK(send(UNLOAD_NRR, nrr.data, 0, 0, 0, 0));
  CHECK_MEMORY(nrr.data, Normal, RW, 0);
  CHECK_EQUAL(call_plugin(), 1042);
  return finish_checks();
}
