// The service that adder-server.c hosts, and TIPC, in which a message's type is its command.
#pragma once

#include "expect.h"
#include "hipc.h"

enum { ADD = 1, SUM_BYTES = 2, CRASH = 3 };
enum { TYPE_CLOSE = 2, TIPC_FIRST_COMMAND = 16 };
enum { SM_GET_SERVICE = 1, SM_REGISTER_SERVICE = 2, SM_UNREGISTER_SERVICE = 3 };

#define SM_ALREADY_REGISTERED RESULT(21, 4)
#define SM_NOT_ALLOWED RESULT(21, 8)

// The first raw word of the reply is the result.
static inline Message call_tipc(Handle session, u32 command, Span in) {
  local_region()[0] = TIPC_FIRST_COMMAND + command, local_region()[1] = in.size / 4;
  memcpy(local_region() + 2, (void*)in.data, in.size);
  SUCCEEDS(SendSyncRequest, session);
  return parse_message(local_region());
}
