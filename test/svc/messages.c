// What a message carries between two processes. The parent is the server, and a child makes the calls.
#include "child.h"
#include "hipc.h"

enum { MODE_NORMAL = 0, MODE_NON_SECURE = 1, MODE_INVALID = 2, MODE_NON_DEVICE = 3 };
enum { BUFFERS, POINTERS, HANDLES, REPLY_WITH_STALE_HANDLE, PLAIN, NEVER_ANSWERED };

#define PORT "messages"
#define LARGE (2 * PAGE_SIZE + 100)

static void pass_buffers(Handle session, u32 mode) {
  u8 *const in = allocate_pages(4 * PAGE_SIZE) + 7, *const out = allocate_pages(4 * PAGE_SIZE) + 9;
  char both[] = "swap";
  memset(in, 'i', LARGE);
  memset(out - 1, '.', LARGE + 2);
  const u64 argument = mode;
  CHECK_OK(CALL(session, BUFFERS, IN(argument), .send = {{in, LARGE}, {UNMAPPED, 0}}, .receive = {{out, LARGE}},
                .exchange = {SPAN(both)}, .buffer_mode = mode));
  CHECK(out[-1] == '.' && out[0] == 'o' && out[LARGE - 1] == 'o' && out[LARGE] == '.');
  CHECK_EQUAL(out[PAGE_SIZE + 1], '.');
  CHECK_EQUAL(strcmp(both, "Swap"), 0);
}

static void serve_buffers(const Message* message) {
  const Buffer in = message->buffers[0], empty = message->buffers[1], out = message->buffers[2],
               both = message->buffers[3];
  const u32 type = ((u32[]){Type_Ipc, Type_NonSecureIpc, 0, Type_NonDeviceIpc})[message->argument];
  CHECK(in.size == LARGE && (u64)in.data % PAGE_SIZE == 7 && in.data[0] == 'i' && in.data[LARGE - 1] == 'i');
  CHECK((u64)in.data - INFO(AliasAddress) < INFO(AliasSize));
  CHECK(query_memory(in.data).type == type && query_memory(in.data).permission == R);
  CHECK(query_memory(out.data).type == type && query_memory(out.data).permission == RW);
  CHECK(empty.data == 0 && empty.size == 0);
  out.data[0] = out.data[LARGE - 1] = 'o';
  both.data[0] += 'A' - 'a';
}

// The kernel refuses these to the client, and the server never sees them.
static void pass_bad_messages(Handle session) {
  u8* const page = allocate_pages(PAGE_SIZE);
  CHECK_EQUAL(CALL(session, PLAIN, .send = {{UNMAPPED, 1}}), InvalidCurrentMemory);
  CHECK_EQUAL(CALL(session, PLAIN, .receive = {{__rodata_start, 1}}), InvalidCurrentMemory);
  CHECK_EQUAL(CALL(session, PLAIN, .send = {{local_region(), 1}}), InvalidCurrentMemory);
  CHECK_EQUAL(CALL(session, PLAIN, .send = {{page, 1}}, .buffer_mode = MODE_INVALID), InvalidCombination);
  CHECK_EQUAL(CALL(session, PLAIN, .pointers = {{UNMAPPED, 1}}), InvalidCurrentMemory);
  CHECK_EQUAL(CALL(session, PLAIN, .pointers = {{page, 65}}), OutOfResource);
  CHECK_EQUAL(CALL(session, PLAIN, .copy_handles = {BAD_HANDLE}), InvalidHandle);
  const Handle event = SUCCEEDS(CreateEvent);
  CHECK_EQUAL(CALL(session, PLAIN, .move_handles = {event}), InvalidCombination);
  SUCCEEDS(CloseHandle, event);
  local_region()[0] = 4, local_region()[1] = 63;
  FAILS(InvalidCombination, SendSyncRequest, session);
  page[4] = 63;
  FAILS(MessageTooLarge, SendSyncRequestWithUserBuffer, page, PAGE_SIZE, session);
}

static void pass_pointers(Handle session) {
  char first[4] = {}, second[8] = {};
  const Request request = {.pointers = {{"one", 4}, {"two", 4}}, .receive_list = {SPAN(first), SPAN(second)}};
  CHECK_OK(call(session, POINTERS, &request));
  CHECK(strcmp(first, "two") == 0 && strcmp(second, "one") == 0);
  CHECK_EQUAL(CALL(session, POINTERS, .pointers = {{"one", 4}, {"two", 4}}, .receive_list = {SPAN(first), {second, 3}}),
              OutOfResource);
}

static void pass_handles(Handle session) {
  const SvcReturn event = SUCCEEDS_WITH(CreateEvent);
  Handle got[2];
  u64 seen_id;
  CHECK_OK(CALL(session, HANDLES, OUT(seen_id), .send_process_id = true, .out_handles = got,
                .copy_handles = {event.x[1], CURRENT_PROCESS, CURRENT_THREAD}));
  CHECK_EQUAL(seen_id, SUCCEEDS(GetProcessId, 0, CURRENT_PROCESS));
  CHECK_OK(wait_for(event.x[2], 0));
  CHECK_EQUAL(SUCCEEDS(GetProcessId, 0, got[0]), 81);
  FAILS(InvalidHandle, SetThreadPriority, got[0], 44);
  FAILS(InvalidHandle, SetThreadActivity, got[0], PAUSED);
  u8* const view = reserve_addresses(PAGE_SIZE);
  FAILS(InvalidNewMemoryPermission, MapSharedMemory, got[1], view, PAGE_SIZE, RW);
  SUCCEEDS(MapSharedMemory, got[1], view, PAGE_SIZE, R);
  CHECK_EQUAL(view[0], 77);
  CHECK_EQUAL(CALL(session, REPLY_WITH_STALE_HANDLE), InvalidHandle);
}

static Reply serve_handles(const Message* message) {
  SUCCEEDS(SignalEvent, message->handles[0]);
  CHECK_EQUAL(SUCCEEDS(GetProcessId, 0, message->handles[1]), message->process_id);
  CHECK_EQUAL(SUCCEEDS(GetProcessId, 0, message->handles[2]), message->process_id);
  const Handle shared = SUCCEEDS(CreateSharedMemory, 0, PAGE_SIZE, RW, R);
  u8* const view = reserve_addresses(PAGE_SIZE);
  SUCCEEDS(MapSharedMemory, shared, view, PAGE_SIZE, RW);
  view[0] = 77;
  return (Reply){.value = message->process_id, .copied = CURRENT_THREAD, .moved = shared};
}

static void client(void) {
  const Handle session = SUCCEEDS(ConnectToNamedPort, 0, PORT);
  pass_buffers(session, MODE_NORMAL);
  pass_buffers(session, MODE_NON_SECURE);
  pass_buffers(session, MODE_NON_DEVICE);
  pass_bad_messages(session);
  pass_pointers(session);
  pass_handles(session);
  CALL(session, NEVER_ANSWERED);
}

static Message receive(Handle session) {
  enum { RECEIVE_LIST_BROKEN = RESULT(1, 258) };
  static char room[64] __attribute__((aligned(16)));
  Result result;
  do {
    expect_request(SPAN(room));
    result = SVC(ReplyAndReceive, 0, &session, 1, 0, FOREVER).result;
  } while (result == RECEIVE_LIST_BROKEN);
  require(result);
  return parse_message(local_region());
}

static void serve_child(void) {
  const Handle port = SUCCEEDS(ManageNamedPort, 0, PORT, 1), child = start_child(client);
  CHECK_OK(wait_for(port, FOREVER));
  const Handle session = SUCCEEDS(AcceptSession, 0, port);
  for (Message message; (message = receive(session)).command != NEVER_ANSWERED;) {
    const Buffer* const pointers = message.pointers;
    Reply reply = {};
    note('0' + message.command);
    CHECK_EQUAL(message.type, 4);
    if (message.command == BUFFERS) serve_buffers(&message);
    if (message.command == HANDLES) reply = serve_handles(&message);
    if (message.command == REPLY_WITH_STALE_HANDLE)
      reply = (Reply){.copied = BAD_HANDLE, .moved = SUCCEEDS(CreateEvent)};
    if (message.command == POINTERS) {
      CHECK_EQUAL(message.receive_list_mode, 4);
      CHECK_EQUAL(pointers[1].data - pointers[0].data, 16);
      reply = (Reply){.pointers = {{pointers[1].data, pointers[1].size}, {pointers[0].data, pointers[0].size}}};
    }
    write_cmif_reply(reply);
    CHECK_OK(send_reply(session));
    if (reply.moved) FAILS(InvalidHandle, CloseHandle, reply.moved);
    if (message.command == BUFFERS) CHECK_MEMORY(message.buffers[0].data, Free, NONE, 0);
  }
  CHECK_NOTES("0001123");

  SUCCEEDS(TerminateProcess, child);
  write_cmif_reply((Reply){});
  CHECK_EQUAL(send_reply(session), SessionClosed);
  join_child(child);
}

int main(void) {
  if (ran_as_child()) return 0;
  serve_child();
  return finish_checks();
}
