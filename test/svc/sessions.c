// Ports, the lives of sessions, and light sessions.
#include "expect.h"
#include "hipc.h"

#define REPLY_FLAG 0x80000000u

static Handle server, client;

static void create_session(bool is_light) {
  const SvcReturn created = SUCCEEDS_WITH(CreateSession, 0, 0, is_light);
  server = created.x[1], client = created.x[2];
}

static void ports(void) {
  FAILS(OutOfRange, CreatePort, 0, 0, 0, false);
  const SvcReturn created = SUCCEEDS_WITH(CreatePort, 0, 0, 2, false);
  const Handle port = created.x[1], entrance = created.x[2];
  FAILS(InvalidHandle, ConnectToPort, 0, port);
  FAILS(InvalidHandle, AcceptSession, 0, entrance);
  FAILS(NotFound, AcceptSession, 0, port);
  CHECK_EQUAL(wait_for(port, 0), TimedOut);
  CHECK_OK(wait_for(entrance, 0));

  const Handle first = SUCCEEDS(ConnectToPort, 0, entrance), second = SUCCEEDS(ConnectToPort, 0, entrance);
  FAILS(OutOfSessions, ConnectToPort, 0, entrance);
  CHECK_EQUAL(in_use(Limit_Sessions), 2);
  CHECK_OK(wait_for(port, 0));
  fill_handle_table(0);
  FAILS(OutOfHandles, ConnectToPort, 0, entrance);
  FAILS(OutOfHandles, AcceptSession, 0, port);
  empty_handle_table();

  // A session keeps its place until both of its ends have closed.
  const Handle accepted = SUCCEEDS(AcceptSession, 0, port);
  SUCCEEDS(CloseHandle, first);
  CHECK_EQUAL(wait_for(entrance, 0), TimedOut);
  SUCCEEDS(CloseHandle, accepted);
  CHECK_OK(wait_for(entrance, 0));

  SUCCEEDS(CloseHandle, port);
  FAILS(PortClosed, ConnectToPort, 0, entrance);
  expect_request((Span){});
  FAILS(SessionClosed, SendSyncRequest, second);
  SUCCEEDS(CloseHandle, second);

  fill_handle_table(1);
  FAILS(OutOfHandles, CreatePort, 0, 0, 1, false);
  FAILS(OutOfHandles, CreateSession);
  CHECK_EQUAL(in_use(Limit_Sessions), 0);
  empty_handle_table();
}

static void named_ports(void) {
  FAILS(InvalidPointer, ManageNamedPort, 0, UNMAPPED, -1);
  FAILS(InvalidPointer, ConnectToNamedPort, 0, UNMAPPED);
  FAILS(OutOfRange, ManageNamedPort, 0, "name", -1);
  FAILS(OutOfRange, ManageNamedPort, 0, "twelve chars", 1);
  FAILS(OutOfRange, ConnectToNamedPort, 0, "twelve chars");
  FAILS(NotFound, ConnectToNamedPort, 0, "just eleven");
  FAILS(NotFound, ManageNamedPort, 0, "just eleven", 0);
  FAILS(InvalidState, ManageNamedPort, 0, "sm:", 1);

  const Handle port = SUCCEEDS(ManageNamedPort, 0, "just eleven", 1);
  FAILS(InvalidState, ManageNamedPort, 0, "just eleven", 1);
  SUCCEEDS(CloseHandle, SUCCEEDS(ConnectToNamedPort, 0, "just eleven"));
  FAILS(OutOfSessions, ConnectToNamedPort, 0, "just eleven");
  SUCCEEDS(CloseHandle, SUCCEEDS(AcceptSession, 0, port));
  FAILS(InvalidState, ManageNamedPort, 0, "just eleven", 0);
  SUCCEEDS(CloseHandle, port);
  FAILS(PortClosed, ConnectToNamedPort, 0, "just eleven");
  SUCCEEDS(ManageNamedPort, 0, "just eleven", 0);
  FAILS(NotFound, ConnectToNamedPort, 0, "just eleven");
}

static void waiting_as_a_server(void) {
  create_session(false);
  const SvcReturn event = SUCCEEDS_WITH(CreateEvent);
  const Handle both[] = {server, event.x[2]};
  expect_request((Span){});
  FAILS(InvalidHandle, SendSyncRequest, server);
  FAILS(OutOfRange, ReplyAndReceive, 0, both, 65, BAD_HANDLE, 0);
  FAILS(InvalidPointer, ReplyAndReceive, 0, UNMAPPED, 1, BAD_HANDLE, 0);
  FAILS(InvalidHandle, ReplyAndReceive, 0, &client, 1, 0, 0);
  FAILS(InvalidHandle, ReplyAndReceive, 0, both, 2, client, 0);
  const SvcReturn unasked = SVC(ReplyAndReceive, 0, both, 2, server, 0);
  CHECK(unasked.result == InvalidState && (s32)unasked.x[1] == -1);
  FAILS(TimedOut, ReplyAndReceive, 0, both, 2, 0, MILLISECOND);
  SUCCEEDS(CancelSynchronization, CURRENT_THREAD);
  FAILS(Cancelled, ReplyAndReceive, 0, both, 2, 0, FOREVER);
  SUCCEEDS(SignalEvent, event.x[1]);
  CHECK_EQUAL((s32)SUCCEEDS(ReplyAndReceive, 0, both, 2, 0, FOREVER), 1);

  SUCCEEDS(CloseHandle, client);
  CHECK_OK(wait_for(server, 0));
  const SvcReturn closed = SVC(ReplyAndReceive, 0, both, 2, 0, FOREVER);
  CHECK(closed.result == SessionClosed && (s32)closed.x[1] == 0);
}

static void call_and_note(void* letter) {
  const Result result = CALL(client, (u64)letter);
  note(result == 0 ? (u64)letter : result == SessionClosed ? '-' : '?');
}

// Requests are served one at a time, in the order in which they came.
static void queueing(void) {
  create_session(false);
  for (int index = 0; index < 4; index++) start_thread(call_and_note, LETTER('a' + index), 40 - index, 0);
  for (u32 letter = 'a'; letter <= 'c'; letter++) {
    expect_request((Span){});
    SUCCEEDS(ReplyAndReceive, 0, &server, 1, 0, 0);
    CHECK_EQUAL(parse_message(local_region()).command, letter);
    CHECK_EQUAL(wait_for(server, 0), TimedOut);
    write_cmif_reply((Reply){});
    if (letter < 'c') CHECK_OK(send_reply(server));
  }
  SUCCEEDS(CloseHandle, server);
  CHECK_NOTES("ab--");
}

static void call_lightly(void* expected) {
  const SvcReturn reply = SVC(SendSyncRequestLight, client, 1, 2, 3, 4, 5, 6, 7);
  CHECK_EQUAL(reply.result, expected);
  if (!expected) CHECK((u32)reply.x[1] == (REPLY_FLAG | 10) && (u32)reply.x[7] == 70);
  note('c');
}

static void light_sessions(void) {
  create_session(true);
  FAILS(InvalidHandle, SendSyncRequest, client);
  FAILS(InvalidHandle, SendSyncRequestLight, server);
  FAILS(InvalidHandle, ReplyAndReceiveLight, client);
  CHECK_EQUAL(wait_for(server, 0), InvalidHandle);
  FAILS(InvalidState, ReplyAndReceiveLight, server, REPLY_FLAG);

  start_thread(call_lightly, 0, 50, 0);
  const SvcReturn request = SUCCEEDS_WITH(ReplyAndReceiveLight, server, 0);
  for (u32 index = 1; index <= 7; index++) CHECK_EQUAL((u32)request.x[index], index);
  FAILS(InvalidState, ReplyAndReceiveLight, server, 0);
  SUCCEEDS(CancelSynchronization, CURRENT_THREAD);
  FAILS(Cancelled, ReplyAndReceiveLight, server, REPLY_FLAG | 10, 20, 30, 40, 50, 60, 70);

  // The session stays open for a caller whose handle is closed.
  start_thread(call_lightly, 0, 30, 0);
  SUCCEEDS(CloseHandle, client);
  SUCCEEDS(ReplyAndReceiveLight, server, 0);
  FAILS(SessionClosed, ReplyAndReceiveLight, server, REPLY_FLAG | 10, 20, 30, 40, 50, 60, 70);

  const SvcReturn port = SUCCEEDS_WITH(CreatePort, 0, 0, 1, true);
  client = SUCCEEDS(ConnectToPort, 0, port.x[2]);
  start_thread(call_lightly, (void*)SessionClosed, 30, 0);
  SUCCEEDS(CloseHandle, SUCCEEDS(AcceptSession, 0, port.x[1]));
  FAILS(SessionClosed, SendSyncRequestLight, client);
  settle();
  CHECK_NOTES("ccc");
}

int main(void) {
  ports();
  named_ports();
  waiting_as_a_server();
  queueing();
  light_sessions();
  return finish_checks();
}
