// A process that handles its own faults. The NPDM forbids it CreatePort.
#include "expect.h"

enum { INSTRUCTION_ABORT = 0x100, DATA_ABORT = 0x101, UNALIGNED_INSTRUCTION = 0x102, INVALID_SVC = 0x301 };
enum { CLASS_UNKNOWN = 0, CLASS_SVC = 0x15, CLASS_FETCH = 0x20, CLASS_PC = 0x22, CLASS_DATA = 0x24, CLASS_BRK = 0x3c };
enum { FAULT_LEVEL_0 = 4, FAULT_TRANSLATION = 4, FAULT_PERMISSION = 0xc, FAULT_KIND = 0x3c, IS_WRITE = 0x40 };

static volatile u32 seen_type;
static ExceptionInfo seen, *seen_address;

// Goes on after the instruction, or after the call that could not be made.
static bool skip(u32 type, ExceptionInfo* info) {
  seen_type = type, seen = *info, seen_address = info;
  const u32 class = info->esr >> 26;
  info->pc = class == CLASS_FETCH || class == CLASS_PC ? info->lr : info->pc + 4;
  return true;
}

// Runs an instruction, in which %1 is the operand, and gives its address.
#define AT(instruction, operand)                                                                           \
  ({                                                                                                       \
    u64 pc_;                                                                                               \
    seen_type = 0;                                                                                         \
    asm volatile("adr %0, 1f\n1: " instruction : "=&r"(pc_) : "r"(operand) : "x0", "x1", "x30", "memory"); \
    pc_;                                                                                                   \
  })

#define CHECK_FAULT(type, class, at, address) \
  ({                                          \
    CHECK_EQUAL(seen_type, type);             \
    CHECK_EQUAL(seen.esr >> 26, class);       \
    CHECK_EQUAL(seen.pc, at);                 \
    CHECK_EQUAL(seen.far, address);           \
  })

static void data_faults(void) {
  u64 pc = AT("ldr x0, [%1]", UNMAPPED + 8);
  CHECK_FAULT(DATA_ABORT, CLASS_DATA, pc, UNMAPPED + 8);
  CHECK_EQUAL(seen.esr & (IS_WRITE | FAULT_KIND), FAULT_TRANSLATION);
  CHECK_EQUAL(seen_address, INFO(ExceptionContext) + 0x148);

  pc = AT("strb wzr, [%1]", __rodata_start);
  CHECK_FAULT(DATA_ABORT, CLASS_DATA, pc, __rodata_start);
  CHECK_EQUAL(seen.esr & (IS_WRITE | FAULT_KIND), IS_WRITE | FAULT_PERMISSION);

  pc = AT("ldxr x0, [%1]", KERNEL_ADDRESS);
  CHECK_FAULT(DATA_ABORT, CLASS_DATA, pc, KERNEL_ADDRESS);
  CHECK_EQUAL(seen.esr & 0x3f, FAULT_LEVEL_0);

  u8* const pages = allocate_pages(2 * PAGE_SIZE);
  SUCCEEDS(MapMemory, reserve_stack_addresses(PAGE_SIZE), pages + PAGE_SIZE, PAGE_SIZE);
  pc = AT("ldr x0, [%1]", pages + PAGE_SIZE - 4);
  CHECK_FAULT(DATA_ABORT, CLASS_DATA, pc, pages + PAGE_SIZE);
}

static void instruction_faults(void) {
  AT("blr %1", __data_start);
  CHECK_FAULT(INSTRUCTION_ABORT, CLASS_FETCH, __data_start, __data_start);
  AT("blr %1", _start + 2);
  CHECK_FAULT(UNALIGNED_INSTRUCTION, CLASS_PC, _start + 2, _start + 2);
  u64 pc = AT("udf #1", 0);
  CHECK_FAULT(INSTRUCTION_ABORT, CLASS_UNKNOWN, pc, pc);
  pc = AT("brk #0x1234", 0);
  CHECK_FAULT(INSTRUCTION_ABORT, CLASS_BRK, pc, pc);
  CHECK_EQUAL(seen.esr & 0xffff, 0x1234);
}

static bool return_to_caller(u32, ExceptionInfo* info) {
  info->pc = info->lr;
  return true;
}

// New code memory is all undefined instructions. The fault comes at the first, whatever follows it.
static void undefined_throughout(void) {
  enum { MAP_TO_OWNER = 1 };
  u8* const code = reserve_addresses(MiB);
  SUCCEEDS(ControlCodeMemory, SUCCEEDS(CreateCodeMemory, 0, allocate_pages(MiB), MiB), MAP_TO_OWNER, code, MiB, RX);
  exception_handler = return_to_caller;
  const u64 start = now_ns();
  AT("blr %1", code);
  CHECK(now_ns() - start < MILLISECOND / 100);
}

static void refused_svcs(void) {
  u64 pc = AT("svc #0x38", 0);
  CHECK_FAULT(INVALID_SVC, CLASS_SVC, pc, pc);
  CHECK_EQUAL(seen.esr & 0xffff, 0x38);
  seen_type = 0;
  SVC(CreatePort, 0, 0, 1);
  CHECK_EQUAL(seen.esr & 0xffff, Svc_CreatePort);
  SVC(ReturnFromException, 0);
  CHECK_EQUAL(seen.esr & 0xffff, Svc_ReturnFromException);
  // Only the low byte of the number counts.
  AT("svc #0x110", 0);
  CHECK_EQUAL(seen_type, 0);

  volatile u16* const disable_count = (u16*)local_region() + 0x80;
  *disable_count = 1;
  pc = AT("svc #0x10", 0);
  *disable_count = 0;
  SVC(SynchronizePreemptionState);
  CHECK_FAULT(INVALID_SVC, CLASS_SVC, pc, pc);
}

static bool change_registers(u32 type, ExceptionInfo* info) {
  skip(type, info);
  info->x[8]++;
  info->pstate = -1;
  return true;
}

static void registers(void) {
  exception_handler = change_registers;
  register u64 x8 asm("x8") = 41, x12 asm("x12") = 12;
  u64 flags;
  asm volatile("cmp x8, x8\n udf #0\n mrs %2, nzcv" : "+r"(x8), "+r"(x12), "=r"(flags)::"cc", "memory");
  const u64 changed = x8, kept = x12;
  CHECK_EQUAL(changed, 42);
  CHECK_EQUAL(kept, 12);
  CHECK_EQUAL(seen.pstate, 0x60000000);
  CHECK_EQUAL(flags, 0xf0000000);
}

static bool unprotect(u32, ExceptionInfo* info) {
  return SVC(SetMemoryPermission, info->far & -PAGE_SIZE, PAGE_SIZE, RW).result == 0;
}

// As a garbage collector's write barrier does. The store runs again, with its write-back done once.
static void retrying(void) {
  u64* const page = allocate_pages(PAGE_SIZE);
  exception_handler = unprotect;
  for (u64 round = 1; round <= 3; round++) {
    u64* at = page;
    SUCCEEDS(SetMemoryPermission, page, PAGE_SIZE, R);
    asm volatile("str %1, [%0], #8" : "+r"(at) : "r"(round) : "memory");
    CHECK_EQUAL(*page, round);
    CHECK_EQUAL(at, page + 1);
  }
}

static bool linger(u32, ExceptionInfo* info) {
  note(info->far);
  sleep_ns(MILLISECOND);
  note(info->far);
  info->pc += 4;
  return true;
}

static void read_address(void* address) { AT("ldrb w0, [%1]", address); }

static void one_thread_at_a_time(void) {
  exception_handler = linger;
  start_thread(read_address, LETTER('a'), 40, 0);
  start_thread(read_address, LETTER('c'), 35, 0);
  start_thread(read_address, LETTER('b'), 30, 0);
  sleep_ns(5 * MILLISECOND);
  CHECK_NOTES("aabbcc");
}

int main(void) {
  exception_handler = skip;
  data_faults();
  instruction_faults();
  refused_svcs();
  undefined_throughout();
  registers();
  retrying();
  one_thread_at_a_time();
  return finish_checks();
}
