// Debugs child processes through the debug SVCs.
#include "child.h"

enum { CREATE_PROCESS, CREATE_THREAD, EXIT_PROCESS, EXIT_THREAD, EXCEPTION };
enum { UNDEFINED, DATA_ABORT = 2, ATTACHED = 4, BREAKPOINT, USER_BREAK, DEBUGGER_BREAK };
enum { HANDLED = 1, HEAR_EXCEPTIONS = 2, ALL = 4, OTHERS = 8, GO = HANDLED | HEAR_EXCEPTIONS | ALL };
enum { GENERAL = 1, CONTROL = 2, EVERYTHING = 15, SET_STEP = 1 << 30 };

typedef struct {
  u32 type, flags;
  u64 thread, info[6];
} Event;

static struct { u64 x[29], fp, lr, sp, pc, pstate, v[64], fp_control, tpidr; } context;

static Child child;
static Event event;

#define EXPECT_EVENT(kind) CHECK_EQUAL(next_event(), kind)
#define EXPECT_EXCEPTION(kind, address) \
  (EXPECT_EVENT(EXCEPTION), CHECK_EQUAL(event.info[0], kind), CHECK_EQUAL(event.info[1], address))

static u32 next_event(void) {
  return wait_for(child.debug, 50 * MILLISECOND) ?: SVC(GetDebugEvent, &event, child.debug).result ?: event.type;
}

static Result proceed(u32 flags) { return SVC(ContinueDebugEvent, child.debug, flags, 0, 0).result; }
static Result get_context(u32 flags) {
  return SVC(GetDebugThreadContext, &context, child.debug, child.thread, flags).result;
}
static Result set_context(u32 flags) {
  return SVC(SetDebugThreadContext, child.debug, child.thread, &context, flags).result;
}
static SvcReturn param(u32 which) { return SVC(GetDebugThreadParam, 0, 0, child.debug, child.thread, which); }
static Result set_register(u32 name, u64 flags, u64 value) {
  return SVC(SetHardwareBreakPoint, name, flags, value).result;
}
static void send_to(u64 address) {
  require(SVC(WriteDebugProcessMemory, child.debug, &address, CHILD_COMMAND, 8).result);
}

static u64 counter(void) {
  u64 value;
  require(SVC(ReadDebugProcessMemory, &value, child.debug, CHILD_COUNTER, sizeof value).result);
  return value;
}

static bool is_counting(void) {
  const u64 before = counter();
  sleep_ns(2 * MILLISECOND);
  return counter() > before;
}

static void attach(void) {
  const SvcReturn attached = SVC(DebugActiveProcess, 0, child.id);
  CHECK_OK(attached.result);
  child.debug = attached.x[1];
  EXPECT_EVENT(CREATE_PROCESS);
}

static void start_attached(u32 flags) {
  child = create_child(flags);
  attach();
  EXPECT_EXCEPTION(ATTACHED, 0);
  CHECK_EQUAL(state_of(&child), CREATED_ATTACHED);
  start_child(&child);
  EXPECT_EVENT(CREATE_THREAD);
  child.thread = event.thread;
  CHECK_OK(get_context(CONTROL));
  CHECK_EQUAL(context.pc, CHILD_BASE);
}

static void check_attaching(void) {
  child = create_child(0);
  start_child(&child);
  sleep_ns(MILLISECOND / 10);
  CHECK_EQUAL(SVC(DebugActiveProcess, 0, 12345).result, KERNEL(517));
  CHECK_EQUAL(SVC(DebugActiveProcess, 0, SVC(GetProcessId, 0, CURRENT_PROCESS).x[1]).result, KERNEL(125));
  attach();
  CHECK(event.info[0] == 0x0100000000c41d00 && event.info[1] == child.id && event.flags == 1);
  CHECK(!strcmp((char*)&event.info[2], "child") && event.info[3] >> 32 == CHILD_FLAGS && event.info[4]);
  CHECK_EQUAL(SVC(DebugActiveProcess, 0, child.id).result, KERNEL(122));
  CHECK_EQUAL(state_of(&child), DEBUG_BREAK);
  CHECK_EQUAL(proceed(GO), KERNEL(122));
  EXPECT_EVENT(CREATE_THREAD);
  child.thread = event.thread;
  CHECK(event.info[0] == child.thread && event.info[1]);
  EXPECT_EXCEPTION(ATTACHED, 0);
  CHECK_EQUAL(SVC(GetDebugEvent, &event, child.debug).result, KERNEL(70));
  CHECK_EQUAL(SVC(GetDebugEvent, &event, child.process).result, KERNEL(114));
  CHECK_EQUAL(wait_for(child.debug, 0), KERNEL(117));
}

static void check_sleeping_thread(void) {
  u64 ids[4];
  CHECK(SVC(GetThreadList, 0, ids, 4, child.debug).x[1] == 1 && ids[0] == child.thread);
  CHECK_EQUAL(SVC(GetThreadList, 0, 0, 0, child.process).x[1], 1);
  CHECK_EQUAL(SVC(GetThreadList, 0, ids, 1, 0).x[1], 2);
  CHECK_EQUAL(SVC(GetThreadList, 0, ids, -1, 0).result, KERNEL(119));
  CHECK_EQUAL(SVC(GetThreadList, 0, ids, 4, CURRENT_PROCESS).result, KERNEL(114));
  CHECK(param(0).x[2] == MAIN_PRIORITY && param(2).x[2] == 0 && param(3).x[2] == 0 && param(4).x[2] == 1);
  CHECK(param(1).x[1] == 0 && param(1).x[2] == 1);
  CHECK_EQUAL(param(5).result, KERNEL(120));
  CHECK_EQUAL(SVC(GetDebugThreadParam, 0, 0, child.debug, 1, 0).result, KERNEL(518));

  CHECK_OK(get_context(EVERYTHING));
  CHECK(context.pc == AT(sleep) && context.x[19] == 0 && context.sp);
  CHECK_EQUAL(set_context(GENERAL), KERNEL(125));
  CHECK_EQUAL(get_context(16), KERNEL(120));
  CHECK_EQUAL(set_context(3u << 30), KERNEL(120));
  CHECK_EQUAL(SVC(GetDebugThreadContext, &context, child.debug, 1, GENERAL).result, KERNEL(519));
  CHECK_EQUAL(SVC(GetDebugThreadContext, 8, child.debug, child.thread, GENERAL).result, KERNEL(115));
}

static void check_memory(void) {
  MemoryInfo info;
  u64 word;
  CHECK_OK(SVC(QueryDebugProcessMemory, &info, 0, child.debug, CHILD_BASE + 4).result);
  CHECK(info.address == CHILD_BASE && info.size == PAGE_SIZE && info.permission == PERMISSION_RX);
  CHECK_OK(SVC(ReadDebugProcessMemory, &word, child.debug, CHILD_BASE, 8).result);
  CHECK(!memcmp(&word, child_start, 8));
  CHECK_EQUAL(SVC(ReadDebugProcessMemory, &word, child.debug, CHILD_BASE, 0).result, KERNEL(101));
  CHECK_EQUAL(SVC(ReadDebugProcessMemory, &word, child.debug, -4, 8).result, KERNEL(106));
  CHECK_EQUAL(SVC(ReadDebugProcessMemory, &word, child.debug, CHILD_BASE + 2 * PAGE_SIZE - 4, 8).result, KERNEL(106));
  CHECK_EQUAL(SVC(ReadDebugProcessMemory, child_start, child.debug, CHILD_BASE, 8).result, KERNEL(115));
  CHECK_EQUAL(SVC(WriteDebugProcessMemory, child.debug, &word, 0x1000, 8).result, KERNEL(106));
}

static void check_continuing(void) {
  CHECK_EQUAL(proceed(16), KERNEL(120));
  CHECK_EQUAL(proceed(ALL | OTHERS), KERNEL(120));
  CHECK_EQUAL(SVC(ContinueDebugEvent, child.debug, 0, &child.thread, 0x61).result, KERNEL(119));
  CHECK_OK(SVC(ContinueDebugEvent, child.debug, OTHERS, &child.thread, 1).result);
  CHECK(!is_counting() && state_of(&child) == DEBUG_BREAK);
  CHECK_OK(SVC(ContinueDebugEvent, child.debug, HEAR_EXCEPTIONS, &child.thread, 1).result);
  CHECK(is_counting() && state_of(&child) == RUNNING_ATTACHED);
  CHECK_EQUAL(get_context(GENERAL), KERNEL(125));
  CHECK_OK(SVC(BreakDebugProcess, child.debug).result);
  EXPECT_EXCEPTION(DEBUGGER_BREAK, 0);
  CHECK(event.info[2] == -2ul && event.info[3] == -1ul && !is_counting());
}

static void check_software_breakpoint(void) {
  const u32 trap = 0xe7ffffff;
  CHECK_OK(SVC(WriteDebugProcessMemory, child.debug, &trap, AT(store), 4).result);
  CHECK_OK(proceed(GO));
  EXPECT_EXCEPTION(UNDEFINED, AT(store));
  CHECK(event.info[2] == trap && event.thread == child.thread);
  CHECK_OK(SVC(WriteDebugProcessMemory, child.debug, child_store, AT(store), 4).result);
  CHECK_OK(get_context(GENERAL));
  CHECK(context.x[19] == CHILD_COMMAND && context.pc == 0);
  context.x[10] = 5000;
  CHECK_OK(set_context(GENERAL | SET_STEP));
  CHECK_OK(proceed(GO));
  EXPECT_EXCEPTION(BREAKPOINT, AT(store) + 4);
  CHECK_EQUAL(counter(), 5000);
}

static void check_hardware_breakpoints(void) {
  const u64 context_link = 3 << 20 | 0x1e1, linked = 1 << 20 | 4 << 16 | 0x1e1,
            write_watch = 4 << 16 | 0xff << 5 | 0x11;
  CHECK_EQUAL(set_register(32, 0, 0), KERNEL(120));
  CHECK_EQUAL(set_register(6, 0, 0), KERNEL(127));
  CHECK_EQUAL(set_register(20, 0, 0), KERNEL(127));
  CHECK_EQUAL(set_register(0, 0x1e1, 0), KERNEL(116));
  CHECK_EQUAL(set_register(0, linked | 2, 0), KERNEL(116));
  CHECK_EQUAL(set_register(0, context_link, child.debug), KERNEL(127));
  CHECK_EQUAL(set_register(4, context_link, 0), KERNEL(114));

  // Those of another core do not stop the child.
  for (int core = 1; core >= 0; core--) {
    require(SVC(SetThreadCoreMask, CURRENT_THREAD, core, 1 << core).result);
    CHECK_OK(set_register(4, context_link, child.debug) ?: set_register(0, linked, AT(count)));
    if (core == 1) CHECK(!set_register(16, write_watch, CHILD_COUNTER) && !proceed(GO) && is_counting());
  }
  EXPECT_EXCEPTION(BREAKPOINT, AT(count));
  CHECK_EQUAL(event.info[2], 0);
  const u64 before = counter();
  CHECK_OK(set_register(0, 0, 0) ?: set_register(16, write_watch, CHILD_COUNTER) ?: proceed(GO));
  EXPECT_EXCEPTION(BREAKPOINT, CHILD_COUNTER);
  CHECK(event.info[2] == 1 && counter() == before && !get_context(CONTROL) && context.pc == AT(store));
  CHECK_OK(set_register(16, 0, 0));
}

static void check_events(void) {
  send_to(AT(notify));
  CHECK_OK(proceed(GO));
  EXPECT_EXCEPTION(USER_BREAK, AT(notify) + 16);
  CHECK(event.info[2] == 0x80000003 && event.info[3] == 0x11 && event.info[4] == 0x22);
  send_to(AT(spawn));
  CHECK_OK(proceed(GO));
  EXPECT_EVENT(CREATE_THREAD);
  const u64 spawned = event.thread;
  CHECK_OK(proceed(GO));
  EXPECT_EVENT(EXIT_THREAD);
  CHECK(event.thread == spawned && spawned != child.thread);

  send_to(AT(fault));
  CHECK_OK(proceed(GO));
  EXPECT_EXCEPTION(DATA_ABORT, 8);
  CHECK(!get_context(CONTROL) && context.pc == AT(fault) + 4);
  context.pc += 4;
  CHECK(!set_context(CONTROL) && !proceed(GO) && is_counting());
  send_to(AT(exit));
  EXPECT_EVENT(EXIT_PROCESS);
  CHECK(event.info[0] == 0 && event.flags == 0);
  CHECK_OK(wait_for(child.debug, 0));
  CHECK_EQUAL(proceed(GO), KERNEL(520));
  CHECK_EQUAL(SVC(BreakDebugProcess, child.debug).result, KERNEL(520));
}

static void check_unhandled_exception(void) {
  start_attached(0);
  send_to(AT(fault));
  CHECK_OK(proceed(GO));
  EXPECT_EXCEPTION(DATA_ABORT, 8);
  CHECK_OK(proceed(ALL));
  EXPECT_EVENT(EXIT_PROCESS);
  CHECK_EQUAL(event.info[0], 0);
}

static void check_late_debugger(void) {
  start_attached(WAITS_FOR_DEBUGGER);
  send_to(AT(fault));
  CHECK_OK(SVC(CloseHandle, child.debug).result);
  CHECK_EQUAL(state_of(&child), RUNNING);
  sleep_ns(MILLISECOND);
  CHECK_EQUAL(state_of(&child), CRASHED);
  attach();
  EXPECT_EVENT(CREATE_THREAD);
  EXPECT_EXCEPTION(DATA_ABORT, 8);
  EXPECT_EXCEPTION(ATTACHED, 0);
  CHECK_OK(SVC(TerminateDebugProcess, child.debug).result);
  EXPECT_EVENT(EXIT_PROCESS);
  CHECK(event.info[0] == 1 && state_of(&child) == TERMINATED);
}

int main(void) {
  check_attaching();
  check_sleeping_thread();
  check_memory();
  check_continuing();
  check_software_breakpoint();
  check_hardware_breakpoints();
  check_events();
  check_unhandled_exception();
  check_late_debugger();
  return finish_checks();
}
