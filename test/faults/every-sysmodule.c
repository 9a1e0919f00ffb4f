// For each port on the command line: meets an injected error and then a crash, and finds the sysmodule back.
#include "check.h"

#define INJECTED RESULT(345, 6)
#define SESSION_CLOSED RESULT(1, 123)
#define UNKNOWN_COMMAND RESULT(10, 221)
enum { NO_SUCH_COMMAND = 54321, QUERY_POINTER_BUFFER_SIZE = 3 };

static Result ping(Handle session) { return CALL(session, QUERY_POINTER_BUFFER_SIZE, .is_control = true); }

int main(void) {
  Handle bystander = service_manager();
  for (const char* at = environment.command_line; *at;) {
    while (*at && *at++ != ' ') continue;
    char port[9] = {0};
    for (int length = 0; *at && *at != ' ';) port[length++] = *at++;

    const Handle first = open_service(port), second = open_service(port);
    CHECK_EQUAL(CALL(first, NO_SUCH_COMMAND), INJECTED);
    CHECK_EQUAL(CALL(first, NO_SUCH_COMMAND), UNKNOWN_COMMAND);
    CHECK_EQUAL(CALL(first, NO_SUCH_COMMAND), SESSION_CLOSED);
    CHECK_EQUAL(ping(first), SESSION_CLOSED);
    CHECK_EQUAL(ping(second), SESSION_CLOSED);
    CHECK_OK(ping(bystander));
    bystander = open_service(port);
    CHECK_EQUAL(CALL(bystander, NO_SUCH_COMMAND), UNKNOWN_COMMAND);
  }
  return finish_checks();
}
