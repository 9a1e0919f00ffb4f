// am's message queue and storages. The script is in am.test.ts.
#include "applet.h"

static Handle state, message_event;

static u32 next_message(void) {
  u32 message = 0;
  CHECK_OK(wait_for(message_event, 1000 * MILLISECOND));
  CHECK_OK(CALL(state, 1, OUT(message)));
  return message;
}

static u32 get(Handle session, u32 command) {
  u32 value = 0;
  CHECK_OK(CALL(session, command, OUT(value)));
  return value;
}

static void check_storages(Handle creator) {
  Handle storage;
  s64 size = 8, offset = 4;
  char text[4] = "abc", read[8];
  CHECK_OK(CALL(creator, 10, IN(size), .out_handles = &storage));
  Handle accessor = open_object(storage, 0);
  CHECK_OK(CALL(accessor, 10, IN(offset), .send = {SPAN(text)}, .pointers = {{text, 0}}));
  CHECK_OK(CALL(accessor, 11, IN(offset), .receive = {SPAN(read)}, .receive_list = {{read, 0}}));
  CHECK_EQUAL(strcmp(read, "abc"), 0);
  offset = 5;
  CHECK_EQUAL(CALL(accessor, 10, IN(offset), .send = {SPAN(text)}, .pointers = {{text, 0}}), RESULT(128, 503));
  size = 1ll << 40;
  CHECK_EQUAL(CALL(creator, 10, IN(size), .out_handles = &storage), RESULT(128, 600));

  u32 web_applet[] = {0x13, 0};
  CHECK_EQUAL(CALL(creator, 0, IN(web_applet), .out_handles = &storage), RESULT(128, 35));
}

int main(void) {
  Handle proxy = open_proxy(), self = open_object(proxy, 1), apm = open_service("apm");
  state = open_object(proxy, 0);
  message_event = open_object(state, 0);
  check_storages(open_object(proxy, 11));

  u32 message;
  CHECK_EQUAL(next_message(), 15);
  CHECK_EQUAL(CALL(state, 1, OUT(message)), RESULT(128, 3));
  CHECK_EQUAL(wait_for(message_event, 0), RESULT(1, 117));
  CHECK_EQUAL(get(state, 60), 1280);

  CHECK_EQUAL(next_message(), 30);
  CHECK_EQUAL(next_message(), 31);
  CHECK_EQUAL((u8)get(state, 5), 1);
  CHECK_EQUAL(get(state, 60), 1920);
  CHECK_EQUAL(get(apm, 1), 1);
  u32 configuration[] = {1, 0x20004};
  CHECK_OK(CALL(open_object(open_service("apm:p"), 0), 0, IN(configuration)));
  CHECK_EQUAL(get(state, 91), 0x20004);
  u32 fast_load = 1;
  CHECK_OK(CALL(state, 66, IN(fast_load)));
  CHECK_EQUAL(get(state, 91), 0x92220009);

  bool yes = true;
  CHECK_OK(CALL(self, 14, IN(yes)));
  CHECK_EQUAL(next_message(), 15);
  CHECK_EQUAL((u8)get(state, 9), 3);
  CHECK_EQUAL(next_message(), 16);
  CHECK_EQUAL(next_message(), 15);
  CHECK_EQUAL((u8)get(state, 9), 1);

  CHECK_OK(CALL(self, 1));
  CHECK_EQUAL(next_message(), 4);
  finish_checks();
  CALL(self, 2);
  print("FAIL: still running after the exit was unlocked");
  return 1;
}
