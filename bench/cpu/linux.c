// What kernels.c needs of the guest runtime, on Linux, for qemu-user.
#include <stdarg.h>

#include "runtime.h"

enum { WRITE = 64, EXIT = 93 };

int main(void);

static void system_call(long number, long first, const void* second, long third) {
  register long x0 asm("x0") = first, x1 asm("x1") = (long)second, x2 asm("x2") = third, x8 asm("x8") = number;
  asm volatile("svc 0" : "+r"(x0) : "r"(x1), "r"(x2), "r"(x8) : "memory");
}

// Knows one %lu, at the end.
void print(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  u64 value = va_arg(arguments, u64);
  va_end(arguments);
  char digits[24], *first = digits + sizeof digits;
  *--first = '\n';
  do *--first = '0' + value % 10;
  while (value /= 10);
  system_call(WRITE, 1, format, strlen(format) - strlen("%lu"));
  system_call(WRITE, 1, first, digits + sizeof digits - first);
}

void _start(void) { system_call(EXIT, main(), NULL, 0); }
