// Run with --net off. Argument: the port of a server on the host.
#include "bsd.h"
#include "check.h"

int main(void) {
  const Handle nifm = open_object(open_service("nifm:u"), 4);
  Handle request;
  u32 state;
  CHECK_EQUAL(CALL(nifm, 12, OUT(state)), RESULT(110, 300));
  CHECK_EQUAL(CALL(nifm, 18, OUT(state)), RESULT(110, 300));
  CHECK_OK(CALL(nifm, 4, WORDS(2), .out_handles = &request) ?: CALL(request, 4) ?: CALL(request, 0, OUT(state)));
  CHECK_EQUAL(state, 1);
  for (int round = 0; round < 2; round++) CHECK_EQUAL(connected_to(LOOPBACK, argument(0)), -ECONNREFUSED);
  listening_at(80);
  CHECK(connected_to(LOOPBACK, 80) >= 0);
  return finish_checks();
}
