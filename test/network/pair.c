// Two consoles: argument 0 is the access point and 1 the station. The station asks for each step in an action frame,
// and sees in the advertise data that it has been taken.
#include "check.h"
#include "ldn.h"
#include "lp2p.h"

enum { VERSION = 5, ALWAYS_REJECT = 1, BLACK_LIST, WHITE_LIST, LIST_STATION, FINISH };

typedef struct {
  u8 destination[6], bssid[6];
  u16 band, channel;
  u32 flags;
} FrameHeader;

static void enable_action_frames(void) {
  const struct {
    s64 communication_id;
    u8 reserved[0x34];
    Security security;
  } settings = {-1, .security = SECURITY};
  CHECK_OK(start_ldn() ?: CALL(ldn, 500, IN(settings)));
}

static void host(void) {
  CHECK_OK(CALL(ldn, 200) ?: create_network(2, VERSION));
  for (u8 step = 0, sender[24]; step != FINISH;) {
    require(CALL(ldn, 503, WORDS(0), OUT(sender), .receive = {SPAN(step)}));
    if (step <= WHITE_LIST) CHECK_OK(CALL(ldn, 207, IN(step)));
    if (step == LIST_STATION) CHECK_OK(CALL(ldn, 208, .in = {sender, 6}));
    CHECK_OK(CALL(ldn, 206, .send = {SPAN(step)}));
  }
  AWAIT(info.node_count == 2);
  CHECK(strcmp(info.nodes[1].name, "guest") == 0);
  CHECK_OK(CALL(ldn, 204));
}

static void request(u8 step) {
  FrameHeader header = {.band = 24, .channel = info.channel};
  memcpy(header.destination, info.bssid, 6);
  CHECK_OK(CALL(ldn, 502, IN(header), .send = {SPAN(step)}));
  while (scan(SCENE) == 0 || info.advertise[0] != step) continue;
}

static void station(void) {
  CHECK_OK(CALL(ldn, 300));
  while (scan(SCENE) == 0) continue;
  CHECK_EQUAL(scan(SCENE + 1), 0);
  CHECK_EQUAL(join((Security){1, 16, "another  sixteen"}, VERSION), LDN_RESULT(64));
  CHECK_EQUAL(join(SECURITY, VERSION - 1), LDN_RESULT(113));
  CHECK_EQUAL(join(SECURITY, VERSION + 1), LDN_RESULT(114));
  static const u8 REFUSING[] = {ALWAYS_REJECT, WHITE_LIST, LIST_STATION, BLACK_LIST};
  for (size_t at = 0; at < COUNT_OF(REFUSING); at++) {
    request(REFUSING[at]);
    if (REFUSING[at] != LIST_STATION) CHECK_EQUAL(join(SECURITY, VERSION), LDN_RESULT(67));
  }
  request(WHITE_LIST);
  struct {
    Security security;
    u8 random[0x10], session[0x10];
    char name[0x30];
    s32 version, option;
    s64 communication_id;
    u16 gap, scene, rest[10];
  } private = {SECURITY, .version = VERSION, .communication_id = -1, .scene = SCENE};
  CHECK_EQUAL(CALL(ldn, 303, IN(private)), LDN_RESULT(65));
  memcpy(private.random, info.random, 0x10), memcpy(private.session, info.session, 0x10);
  CHECK_OK(CALL(ldn, 303, IN(private)));
  CHECK_EQUAL(state(), CONNECTED);
  CHECK_OK(CALL(ldn, 304));
  CHECK(state() == STATION && disconnect_reason() == 1);

  request(FINISH);
  CHECK_OK(join(SECURITY, VERSION));
  AWAIT(state() == STATION);
  CHECK_EQUAL(disconnect_reason(), DESTROYED_BY_USER);
}

// Each opens a group, and the second finds the first and sends it a frame.
static void meet_as_groups(bool is_second) {
  const Handle service = open_lp2p(0);
  struct {
    GroupInfo group;
    u8 gap[6];
    u16 advertise_size;
    char advertise[0xf8];
  } found;
  u32 out[5];
  CHECK_OK(CALL(service, 784, .send = {{"kart", 5}}) ?: CALL(service, 768, .send = {SPAN(GROUP)}));
  if (!is_second) {
    CHECK_OK(CALL(service, 1544, WORDS(0), OUT(out), .receive = {SPAN(found.advertise)}));
    CHECK(out[3] == 6 && strcmp(found.advertise, "hello") == 0);
    return;
  }
  do require(CALL(service, 512, OUT(out[0]), .pointers = {SPAN(GROUP)}, .receive = {SPAN(found)}));
  while (out[0] == 0);
  CHECK(found.advertise_size == 5 && strcmp(found.advertise, "kart") == 0);
  GroupInfo other_key = GROUP;
  other_key.key[0]++;
  CHECK(CALL(service, 512, OUT(out[0]), .pointers = {SPAN(other_key)}, .receive = {SPAN(found)}) == 0 && out[0] == 0);
  FrameHeader header = {"\xff\xff\xff\xff\xff\xff", .band = 24, .channel = found.group.channel};
  memcpy(header.bssid, found.group.id, 6);
  CHECK_OK(CALL(service, 1536, IN(header), .send = {{"hello", 6}}));
}

int main(void) {
  enable_action_frames();
  argument(0) ? station() : host();
  CHECK_OK(CALL(ldn, 401));
  meet_as_groups(argument(0));
  return finish_checks();
}
