// Ends in the way that its argument names. crashes.test.ts finds lines by their comments.
#include "runtime.h"

#define FUNCTION __attribute__((noipa))
#define FRAMELESS __attribute__((noipa, optimize("omit-frame-pointer")))

static int* volatile nowhere;
static volatile int work;

// As newlib's are compiled.
FUNCTION int raise(int signal) { return signal; }
FUNCTION __attribute__((noreturn)) void _exit(int status) {
  work = status;
  for (;;) SVC(ExitProcess);
}
asm(".text; .type give_up, %function; give_up: stp x29, x30, [sp, #-16]!; mov w0, #6; mov x29, sp; bl raise;"
    "mov w0, #1; bl _exit; .word 0; .size give_up, . - give_up");
void give_up(void);
FUNCTION void __assert_func(const char* file, int line, const char* function, const char* expression) {
  work = *file + line + *function + *expression;
  give_up();
  work++;
}

// It starts as abort() does, but returns.
FUNCTION static void look_alike(void) {
  raise(6);
  raise(1);
  asm volatile("");
}

static inline __attribute__((always_inline)) void store(int value) {
  *nowhere = value;  // store
}

FUNCTION static void leaf(void) {
  store(work);  // leaf
}

FRAMELESS static void frameless_leaf(void) {
  volatile int locals[40];
  locals[work] = 0;
  *nowhere = locals[1];
}

FRAMELESS static void frameless_large(void) {
  volatile char locals[6000];
  locals[0] = 1;
  frameless_leaf();
  work = locals[work];
}

FRAMELESS static void frameless_small(void) {
  look_alike();
  frameless_large();
  work++;
}

FUNCTION static int recurse(int depth) {
  volatile int local = depth;
  return (work ? 0 : recurse(depth + 1)) + local;
}

FUNCTION static void smash(void) {
  look_alike();
  memset(__builtin_frame_address(0), 0x41, 16);
  work++;
}

FUNCTION static void act(char which) {
  look_alike();
  if (which == 'n') leaf();  // act
  if (which == 'f') frameless_small();
  if (which == 'o') work = recurse(0);
  if (which == 's') smash();
  if (which == 'a') __assert_func("game.c", 12, "act", "lives > 0");
  if (which == 'x') _exit(-3);
  if (which == 'z') _exit(0);
  work++;
}

int main(void) {
  const char* at = environment.command_line;
  while (*at != ' ') at++;
  open_service("set");
  act(at[1]);  // main
  return work < 0;
}
