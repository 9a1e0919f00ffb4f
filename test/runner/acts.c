// Does what its first argument names, so that one guest can end a run in every way.
#include "runtime.h"

static Mutex first, second;

static bool is_asked(const char* act) {
  const char* at = environment.command_line;
  while (*at && *at != ' ') at++;
  return *at && memcmp(at + 1, act, strlen(act)) == 0;
}

static void lock_in_reverse(void* unused) {
  (void)unused;
  lock(&second);
  lock(&first);
}

static void chain_to(const char* path, const char* command_line) {
  memcpy(environment.next_path, path, strlen(path) + 1);
  memcpy(environment.next_command_line, command_line, strlen(command_line) + 1);
}

int main(void) {
  static int launches;
  print("launch %d: %s", ++launches, environment.command_line);
  if (is_asked("fault")) asm volatile("mov x9, #0x1234; mov x10, #8; str x9, [x10]; mov x9, #0" ::: "x9", "x10");
  if (is_asked("undefined")) asm volatile("udf #0");
  if (is_asked("abort")) require(RESULT(2, 1));
  if (is_asked("return")) return RESULT(2, 2);
  if (is_asked("spin")) asm volatile("1: b 1b");
  // A loop of indirect jumps, in which the JIT never looks at its budget.
  if (is_asked("jump")) asm volatile("adr x9, 1f; 1: br x9" ::: "x9");
  if (is_asked("deadlock")) {
    lock(&first);
    start_thread(lock_in_reverse, NULL, MAIN_PRIORITY, 1);
    sleep_ns(MILLISECOND);
    lock(&second);
  }
  if (is_asked("count")) {
    open_service("set");
    for (int second = 1;; second++) sleep_ns(1000 * MILLISECOND), print("second %d", second);
  }
  if (is_asked("poll")) {
    const Handle event = SVC(CreateEvent).x[2];
    int polls = 0;
    for (; now_ns() < 20000 * MILLISECOND; polls++) wait_for(event, 0);
    print("%d polls", polls);
  }
  if (is_asked("unknown")) {
    Handle session;
    print("%x %x", CALL(open_service("set"), 12345), try_open_service("nowhere", &session));
  }
  if (is_asked("chain")) chain_to("sdmc:/switch/next.nro", "sdmc:/switch/next.nro chained");
  if (is_asked("chained")) environment.next_path[0] = 0;
  return 0;
}
