// A client of ldn for C guests.
#pragma once

#include "bsd.h"

#define LDN_RESULT(description) RESULT(203, description)
#define SCENE 0x4154

enum { NONE, INITIALIZED, ACCESS_POINT, CREATED, STATION, CONNECTED };
enum { DESTROYED_BY_USER = 3, REJECTED = 5, SIGNAL_LOST = 6 };

typedef struct {
  u32 address;
  u8 mac[6], id, is_connected;
  char name[0x22];
  s16 version;
  u8 reserved[0x10];
} Node;

typedef struct {
  s64 communication_id;
  u16 gap, scene;
  u8 gap2[4], session[0x10], bssid[6], ssid[0x22];
  s16 channel;
  u8 level, type, gap3[4], random[0x10], gap4[6], max_nodes, node_count;
  Node nodes[8];
  u16 gap5, advertise_size;
  u8 advertise[0x180], reserved[0x94];
} NetworkInfo;
_Static_assert(sizeof(NetworkInfo) == 0x480);

typedef struct {
  u16 mode, size;
  char passphrase[0x40];
} Security;

static const Security SECURITY = {1, 16, "sixteen  letters"};
static Handle ldn, state_changed;
static NetworkInfo info;

static inline Result start_ldn(void) {
  ldn = open_object(open_service("ldn:u"), 0);
  state_changed = open_object(ldn, 100);
  return CALL(ldn, 402, WORDS(1, 0, 0, 0), .send_process_id = true);
}

static inline u32 ldn_value(u32 command) {
  u32 value = 0;
  require(CALL(ldn, command, OUT(value)));
  return value;
}

static inline u32 state(void) { return ldn_value(0); }
static inline u32 own_address(void) { return ldn_value(2); }
static inline u16 disconnect_reason(void) { return ldn_value(3); }
static inline Result refresh(void) { return CALL(ldn, 1, .receive_list = {SPAN(info)}); }

// Looks again at each signal of the event, and only then.
#define AWAIT(condition)                            \
  while (refresh(), !(condition)) {                 \
    require(wait_for(state_changed, 120 * SECOND)); \
    SVC(ResetSignal, state_changed);                \
  }

static inline Result create_network(int max_nodes, int version) {
  const struct {
    Security security;
    char name[0x34];
    s64 communication_id;
    u16 gap, scene, gap2[2], channel, max_nodes, version, gap3[5];
  } in = {SECURITY, "host", -1, .scene = SCENE, .max_nodes = max_nodes, .version = version};
  return CALL(ldn, 202, IN(in));
}

// Returns how many it found. The first is in `info`.
static inline int scan(u16 scene) {
  const struct {
    s64 channel, communication_id;
    u16 gap, scene;
    u8 rest[0x50];
    u32 flags;
  } in = {0, -1, .scene = scene, .flags = 0x21};
  s16 count;
  require(CALL(ldn, 102, IN(in), OUT(count), .receive = {SPAN(info)}));
  return count;
}

// To the network in `info`.
static inline Result join(Security security, int version) {
  const struct {
    Security security;
    char name[0x30];
    s32 version, option;
  } in = {security, "guest", version, 0};
  return CALL(ldn, 302, IN(in), .pointers = {SPAN(info)});
}
