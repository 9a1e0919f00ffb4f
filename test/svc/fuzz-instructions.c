// Runs random instruction words, each followed by a BRK, with the exception handler moving on to the next.
#include "card-file.h"
#include "expect.h"
#include "fuzz/random.h"

enum { BATCH = 1024, BRK = 0xd4200000, MAP = 0, MAP_TO_OWNER = 1 };

static u32 *written, *code;
static u8* arena;
static u32 done, total, completed;

static u32 some_instruction(void) {
  for (;;) {
    // Most of all words are unallocated, so the groups that are not get a share each: SIMD, loads and stores, system.
    u32 word = random_bits();
    if (one_in(2)) word = (word & 0x71ffffff) | 0x0e000000;
    if (one_in(8)) word = (word & ~0x0a000000) | 0x08000000;
    if (one_in(32)) word = (word & 0x3fffff) | 0xd5000000;
    const bool is_svc = (word & 0xffe0001f) == 0xd4000001;
    const bool may_branch_to_itself = (word & 0x1c000000) == 0x14000000 && (word & 0x7ffe0) == 0;
    if (!is_svc && !may_branch_to_itself) return word;
  }
}

static void finish(void) {
  print("%u instructions, %u completed", done, completed);
  SVC(ExitProcess);
}

static bool go_on(u32, ExceptionInfo* info) {
  const u32 slot = done % BATCH;
  completed += info->pc == (u64)&code[2 * ((slot + BATCH - 1) % BATCH) + 1];
  if (done == total) finish();
  for (u32 index = 0; slot == 0 && index < BATCH; index++) {
    written[2 * index] = some_instruction(), written[2 * index + 1] = BRK;
    if (index % 8 == 7)
      asm volatile("dc cvau, %0; ic ivau, %1" ::"r"(&written[2 * index]), "r"(&code[2 * index]) : "memory");
  }
  for (int index = 0; index < 9; index++) info->x[index] = one_in(3) ? wild_number() : (u64)arena + below(64) * 4;
  info->lr = info->sp = (u64)arena;
  info->pstate = random_bits();
  info->pc = (u64)&code[2 * slot];
  done++;
  return true;
}

int main(void) {
  const u64 size = 2 * BATCH * sizeof(u32);
  seed_random();
  total = *(const u32*)read_card_file("/count.bin").data;
  arena = allocate_pages(2 * MiB) + MiB;
  written = reserve_addresses(size), code = reserve_addresses(size);
  const Handle memory = SUCCEEDS(CreateCodeMemory, 0, allocate_pages(size), size);
  SUCCEEDS(ControlCodeMemory, memory, MAP, written, size, RW);
  SUCCEEDS(ControlCodeMemory, memory, MAP_TO_OWNER, code, size, RX);
  exception_handler = go_on;
  asm volatile(
      ".irp n, 9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29\n mov x\\n, %0\n .endr\n brk #0" ::"r"(
          arena));
  __builtin_unreachable();
}
