// Messages that are not in the thread's local region, and requests that do not block.
#include "expect.h"
#include "hipc.h"

enum { RAW_WORDS = 1000, IN_MESSAGE = 1 << 10 };

static Handle server, client;
static u32 *request, *received;

static void create_session(void) {
  const SvcReturn created = SUCCEEDS_WITH(CreateSession);
  server = created.x[1], client = created.x[2];
}

static void refusing(void) {
  REFUSES_BAD_RANGES(request, InvalidCurrentMemory, SendSyncRequestWithUserBuffer, address, size, BAD_HANDLE);
  REFUSES_BAD_RANGES(request, InvalidCurrentMemory, SendAsyncRequestWithUserBuffer, 0, address, size, BAD_HANDLE);
  REFUSES_BAD_RANGES(request, InvalidCurrentMemory, ReplyAndReceiveWithUserBuffer, 0, address, size, 0, 65, 0, 0);
  FAILS(InvalidCurrentMemory, SendSyncRequestWithUserBuffer, __rodata_start, PAGE_SIZE, BAD_HANDLE);
  FAILS(InvalidHandle, SendSyncRequestWithUserBuffer, request, PAGE_SIZE, BAD_HANDLE);
  FAILS(InvalidHandle, SendAsyncRequestWithUserBuffer, 0, request, PAGE_SIZE, BAD_HANDLE);
  FAILS(OutOfRange, ReplyAndReceiveWithUserBuffer, 0, request, PAGE_SIZE, 0, 65, 0, 0);
  FAILS(TimedOut, ReplyAndReceiveWithUserBuffer, 0, request, PAGE_SIZE, &server, 1, 0, MILLISECOND);
  fill_handle_table(0);
  FAILS(OutOfHandles, SendAsyncRequestWithUserBuffer, 0, request, PAGE_SIZE, client);
  empty_handle_table();
  CHECK_MEMORY(request, Normal, RW, 0);
}

// A long message, with one pointer.
static void write_request(void) {
  static const char text[] = "pointed at";
  request[0] = 9 | 1 << 16, request[1] = RAW_WORDS;
  request[2] = sizeof text << 16 | ((u64)text >> 36 & 7) << 6 | ((u64)text >> 32 & 15) << 12, request[3] = (u64)text;
  for (int index = 0; index < RAW_WORDS; index++) request[4 + index] = index;
}

static void receive_and_reply(void) {
  received[0] = 0, received[1] = IN_MESSAGE;
  SUCCEEDS(ReplyAndReceiveWithUserBuffer, 0, received, PAGE_SIZE, &server, 1, 0, FOREVER);
  CHECK_MEMORY(request, Normal, NONE, LOCKED);
  const Message message = parse_message(received);
  CHECK(message.type == 9 && message.raw_words == RAW_WORDS && received[4 + RAW_WORDS - 1] == RAW_WORDS - 1);
  CHECK_EQUAL(message.pointers[0].data, received + 4 + RAW_WORDS);
  CHECK_EQUAL(strcmp((char *)message.pointers[0].data, "pointed at"), 0);
  received[0] = 0, received[1] = RAW_WORDS, received[2 + RAW_WORDS - 1] = 0xfeed;
  FAILS(TimedOut, ReplyAndReceiveWithUserBuffer, 0, received, PAGE_SIZE, 0, 0, server, 0);
}

static void send_and_wait(void *) { SUCCEEDS(SendSyncRequestWithUserBuffer, request, PAGE_SIZE, client); }

static void synchronous(void) {
  write_request();
  const Handle thread = start_thread(send_and_wait, 0, 50, 0);
  receive_and_reply();
  join_thread(thread);
  CHECK(request[1] == RAW_WORDS && request[2 + RAW_WORDS - 1] == 0xfeed);
}

static void asynchronous(void) {
  write_request();
  Handle done = SUCCEEDS(SendAsyncRequestWithUserBuffer, 0, request, PAGE_SIZE, client);
  CHECK_EQUAL(wait_for(done, MILLISECOND), TimedOut);
  CHECK_EQUAL(in_use(Limit_Events), 1);
  receive_and_reply();
  CHECK_OK(wait_for(done, 0));
  CHECK_EQUAL(request[2 + RAW_WORDS - 1], 0xfeed);
  SUCCEEDS(CloseHandle, done);
  CHECK_EQUAL(in_use(Limit_Events), 0);

  // A failure comes as the third word.
  write_request();
  done = SUCCEEDS(SendAsyncRequestWithUserBuffer, 0, request, PAGE_SIZE, client);
  SUCCEEDS(CloseHandle, server);
  CHECK_OK(wait_for(done, 0));
  CHECK(request[0] == 0 && request[1] == 0 && request[2] == SessionClosed);
  FAILS(SessionClosed, SendAsyncRequestWithUserBuffer, 0, request, PAGE_SIZE, client);
  CHECK_MEMORY(request, Normal, RW, 0);
}

int main(void) {
  request = allocate_pages(PAGE_SIZE), received = allocate_pages(PAGE_SIZE);
  create_session();
  refusing();
  synchronous();
  asynchronous();
  return finish_checks();
}
