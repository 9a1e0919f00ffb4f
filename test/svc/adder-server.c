// A sysmodule that keeps a total. Its NPDM lets it host names that start with "add:", and use no service.
#include "adder.h"

enum { PORT_COUNT = 2, MAX_SESSIONS = 2 };

static u64 total;

static Result register_by_cmif(const char* name, Handle* port) {
  u32 in[4] = {0, 0, false, MAX_SESSIONS};
  memcpy(in, name, strlen(name));
  return CALL(service_manager(), SM_REGISTER_SERVICE, IN(in), .out_handles = port);
}

// In TIPC, the number of sessions comes before the flag for light ones.
static Handle register_by_tipc(const char* name) {
  u32 in[4] = {0, 0, MAX_SESSIONS, false};
  memcpy(in, name, strlen(name));
  const Message reply = call_tipc(service_manager(), SM_REGISTER_SERVICE, SPAN(in));
  CHECK_OK(reply.raw[0]);
  return reply.handles[0];
}

static void answer(const Message* request) {
  if (request->type == TIPC_FIRST_COMMAND + ADD) {
    total += request->raw[0];
    memcpy(local_region(), (u32[]){request->type, 2, 0, total}, 4 * sizeof(u32));
    return;
  }
  if (request->command == CRASH) *(volatile int*)UNMAPPED = 0;
  if (request->command == ADD) total += request->argument;
  if (request->command == SUM_BYTES) {
    for (u64 index = 0; index < request->buffers[0].size; index++) total += request->buffers[0].data[index];
  }
  write_cmif_reply((Reply){.value = total});
}

int main(void) {
  Handle handles[PORT_COUNT + PORT_COUNT * MAX_SESSIONS];
  CHECK_EQUAL(INFO(IsApplication), 0);
  CHECK_EQUAL(try_open_service("set", handles), SM_NOT_ALLOWED);
  CHECK_EQUAL(register_by_cmif("other", handles), SM_NOT_ALLOWED);
  // By now the program is waiting for the name.
  sleep_ns(50 * MILLISECOND);
  CHECK_OK(register_by_cmif("add:c", handles));
  CHECK_EQUAL(register_by_cmif("add:c", handles + 1), SM_ALREADY_REGISTERED);
  handles[1] = register_by_tipc("add:t");

  for (u32 count = PORT_COUNT;;) {
    expect_request((Span){});
    const SvcReturn woken = SVC(ReplyAndReceive, 0, handles, count, 0, FOREVER);
    const u32 index = woken.x[1];
    const Message request = parse_message(local_region());
    if (index < PORT_COUNT) {
      handles[count++] = SUCCEEDS(AcceptSession, 0, handles[index]);
    } else if (woken.result == SessionClosed || request.type == TYPE_CLOSE) {
      SUCCEEDS(CloseHandle, handles[index]);
      handles[index] = handles[--count];
    } else {
      answer(&request);
      CHECK_OK(send_reply(handles[index]));
    }
  }
}
