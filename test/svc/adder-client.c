// Calls adder-server.c. With the argument "crash", it has the server fault.
#include "adder.h"

#define SM_OUT_OF_SESSIONS RESULT(21, 3)

int main(void) {
  const Handle cmif = open_service("add:c");
  CHECK(now_ns() >= 50 * MILLISECOND);
  u64 amount = 40, total;
  CHECK_OK(CALL(cmif, ADD, IN(amount), OUT(total)));
  CHECK_EQUAL(total, 40);
  CHECK_OK(CALL(cmif, SUM_BYTES, OUT(total), .send = {{"\1\2\3", 3}}));
  CHECK_EQUAL(total, 46);

  const Handle tipc = call_tipc(service_manager(), SM_GET_SERVICE, (Span){"add:t\0\0", 8}).handles[0];
  const Message reply = call_tipc(tipc, ADD, SPAN(amount));
  CHECK(reply.raw[0] == 0 && reply.raw[1] == 86);

  Handle another = open_service("add:c"), refused;
  CHECK_EQUAL(try_open_service("add:c", &refused), SM_OUT_OF_SESSIONS);
  SUCCEEDS(CloseHandle, another);
  settle();
  CHECK_OK(try_open_service("add:c", &another));
  CHECK_EQUAL(CALL(service_manager(), SM_UNREGISTER_SERVICE, .in = {"add:c\0\0", 8}), SM_NOT_ALLOWED);

  for (const char* at = environment.command_line; *at; at++) {
    if (strcmp(at, " crash") == 0) CALL(cmif, CRASH);
  }
  return finish_checks();
}
