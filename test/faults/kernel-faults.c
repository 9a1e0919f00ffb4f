#include "check.h"

int main(void) {
  CHECK_OK(SVC(CreateEvent).result);
  CHECK_EQUAL(SVC(CreateEvent).result, RESULT(1, 132));
  CHECK_OK(SVC(CreateEvent).result);

  const u64 start = now_ns();
  CHECK_EQUAL(SVC(GetThreadPriority, 0, CURRENT_THREAD).x[1], MAIN_PRIORITY);
  CHECK_EQUAL((now_ns() - start) / MILLISECOND, 250);

  const Handle closed = open_service("set"), other = open_service("set");
  u64 language, failures = 0;
  CHECK_EQUAL(CALL(closed, 4, OUT(language)), RESULT(1, 123));
  CHECK_EQUAL(CALL(closed, 0, OUT(language)), RESULT(1, 123));
  for (int bit = 0; bit < 64; bit++) failures |= (u64)(CALL(other, 0, OUT(language)) != 0) << bit;
  print("%016lx", failures);
  finish_checks();
  return CALL(other, 3, OUT(language));
}
