// The library applets that nx.js cannot start. The script is in am.test.ts.
#include "applet.h"

static Handle creator;

static Handle storage_of(const void* data, s64 size) {
  Handle storage;
  s64 offset = 0;
  require(CALL(creator, 10, IN(size), .out_handles = &storage));
  require(CALL(open_object(storage, 0), 10, IN(offset), .send = {{data, size}}, .pointers = {{data, 0}}));
  return storage;
}

static void push(Handle applet, u32 command, const void* data, s64 size) {
  require(CALL(applet, command, .copy_handles = {storage_of(data, size)}));
}

static void pop(Handle applet, u32 command, void* data, size_t size) {
  s64 offset = 0;
  Handle accessor = open_object(open_object(applet, command), 0);
  require(CALL(accessor, 11, IN(offset), .receive = {{data, size}}, .receive_list = {{data, 0}}));
}

static Handle start(u32 id, Span first, Span second) {
  u32 request[] = {id, 0}, common[8] = {1, 0x20};
  Handle applet;
  require(CALL(creator, 0, IN(request), .out_handles = &applet));
  push(applet, 100, common, sizeof common);
  push(applet, 100, (const void*)first.data, first.size);
  if (second.size) push(applet, 100, (const void*)second.data, second.size);
  require(CALL(applet, 10));
  return applet;
}

static void finish(Handle applet, void* reply, size_t size) {
  CHECK_OK(wait_for(open_object(applet, 0), FOREVER));
  CHECK_OK(CALL(applet, 30));
  pop(applet, 101, reply, size);
}

static void check_keyboard(void) {
  static u32 config[0x4c8 / 4];
  static const u16 initial[] = {0, 'h', 'i'};
  config[0x20 / 4] = 1;   // The cursor starts at the end.
  config[0x3ac / 4] = 4;  // At most 4 characters.
  config[0x3c0 / 4] = 2;
  config[0x3c4 / 4] = 2;
  config[0x3d0 / 4] = 1;  // The program checks the text.
  Handle applet = start(0x11, SPAN(config), SPAN(initial));

  u16 text[12];
  struct {
    u32 verdict;
    u16 message[4];
  } refusal = {1, u"No."}, approval = {0};
  CHECK_OK(wait_for(open_object(applet, 106), FOREVER));
  pop(applet, 104, text, sizeof text);
  CHECK_EQUAL(memcmp(text + 4, u"日本語で", 10), 0);
  push(applet, 103, &refusal, sizeof refusal);

  CHECK_OK(wait_for(open_object(applet, 106), FOREVER));
  pop(applet, 104, text, sizeof text);
  push(applet, 103, &approval, sizeof approval);
  finish(applet, text, sizeof text);
  CHECK_EQUAL(memcmp(text, u"\0\0日本X語", 14), 0);

  applet = start(0x11, SPAN(config), SPAN(initial));
  CHECK_OK(wait_for(open_object(applet, 106), FOREVER));
  pop(applet, 104, text, sizeof text);
  CHECK_EQUAL(memcmp(text + 4, u"hi", 6), 0);
  CHECK_OK(CALL(applet, 20));
  CHECK_EQUAL(CALL(applet, 30), RESULT(128, 22));
}

int main(void) {
  creator = open_object(open_proxy(), 11);

  static u8 error[0x1014] = {2, [8] = 42, [0x14] = 'O', 'h', [0x814] = 'W', 'h', 'y'};
  u8 status[2] = {1, 1};
  finish(start(0x0e, SPAN(error), (Span){}), status, sizeof status);
  CHECK_EQUAL(status[1], 0);

  u32 header[5] = {0x14}, players[3];
  u8 three_to_four[8] = {3, 4};
  finish(start(0x0c, SPAN(header), SPAN(three_to_four)), players, sizeof players);
  CHECK_EQUAL(now_ns() / (100 * MILLISECOND), 2);
  CHECK_EQUAL(memcmp(players, (u32[]){3, 0x20, 0}, sizeof players), 0);
  three_to_four[0] = 4;
  finish(start(0x0c, SPAN(header), SPAN(three_to_four)), players, sizeof players);
  CHECK_EQUAL(players[2], 2);

  check_keyboard();
  return finish_checks();
}
