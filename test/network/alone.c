// ldn and lp2p on a console that meets no others.
#include "check.h"
#include "ldn.h"
#include "lp2p.h"

enum { INVALID_STATE = LDN_RESULT(32), INVALID_ARGUMENT = LDN_RESULT(96) };

static void check_states(void) {
  CHECK_OK(start_ldn());
  CHECK_EQUAL(state(), INITIALIZED);
  const Handle second = open_object(open_service("ldn:s"), 0);
  CHECK_EQUAL(CALL(second, 403, WORDS(1, 0, 0, 0), .send_process_id = true), LDN_RESULT(16));
  CHECK_EQUAL(CALL(second, 200), INVALID_STATE);
  static const u32 NOT_YET[] = {2, 4, 5, 201, 204, 209, 301, 304};
  for (size_t at = 0; at < COUNT_OF(NOT_YET); at++) CHECK_EQUAL(CALL(ldn, NOT_YET[at]), INVALID_STATE);
  CHECK_EQUAL(create_network(8, 0), INVALID_STATE);

  CHECK_OK(CALL(ldn, 300));
  CHECK_EQUAL(state(), STATION);
  CHECK_EQUAL(CALL(ldn, 200), INVALID_STATE);
  CHECK_EQUAL(scan(SCENE), 0);
  CHECK_EQUAL(join((Security){1, 15, "short"}, 0), INVALID_ARGUMENT);
  CHECK_EQUAL(join(SECURITY, 0), LDN_RESULT(65));
  CHECK_OK(CALL(ldn, 301));
}

static void check_hosting(void) {
  CHECK_OK(CALL(ldn, 200));
  CHECK_EQUAL(create_network(9, 0), INVALID_ARGUMENT);
  CHECK_EQUAL(create_network(8, -1), INVALID_ARGUMENT);
  CHECK_EQUAL(CALL(ldn, 206, .send = {{&info, 0x181}}), INVALID_ARGUMENT);
  CHECK_EQUAL(CALL(ldn, 207, WORDS(4)), INVALID_ARGUMENT);
  CHECK_OK(CALL(ldn, 206, .send = {{"hi", 2}}) ?: create_network(4, 7) ?: refresh());
  CHECK_EQUAL(state(), CREATED);
  CHECK(info.scene == SCENE && info.max_nodes == 4 && info.node_count == 1 && info.advertise_size == 2);
  CHECK(strcmp(info.nodes[0].name, "host") == 0 && info.nodes[0].version == 7 && !info.nodes[1].is_connected);
  CHECK_EQUAL(own_address() & 0xffff00ff, 0xa9fe0001);
  CHECK_EQUAL(CALL(ldn, 205, WORDS(own_address() + 1)), LDN_RESULT(48));

  u64 updates[8];
  for (u64 expected = 1; expected < 2; expected--) {
    CHECK_OK(CALL(ldn, 101, .receive_list = {SPAN(info), SPAN(updates)}));
    CHECK(updates[0] == expected && updates[1] == 0);
  }
  u32 seen;
  CHECK_OK(CALL(open_object(open_service("ldn:m"), 0), 0, OUT(seen)));
  CHECK_EQUAL(seen, CREATED);

  const SockAddr own = endpoint(own_address(), 1);
  CHECK_EQUAL(bind(socket(SOCK_DGRAM), own), 0);
  CHECK_OK(CALL(ldn, 204));
  CHECK(state() == ACCESS_POINT && disconnect_reason() == DESTROYED_BY_USER);
  CHECK_EQUAL(bind(socket(SOCK_STREAM), own), -EADDRNOTAVAIL);
}

static void check_groups(void) {
  const Handle service = open_lp2p(0), monitor = open_lp2p(8);
  GroupInfo group = GROUP;
  u8 role;
  CHECK_EQUAL(CALL(service, 768, .send = {SPAN(group)}), RESULT(231, 16));
  CHECK_OK(CALL(ldn, 401));
  CHECK_EQUAL(state(), NONE);
  group.channel = 2;
  CHECK_EQUAL(CALL(service, 768, .send = {SPAN(group)}), RESULT(231, 96));
  CHECK_OK(CALL(service, 768, .send = {SPAN(GROUP)}) ?: wait_for(open_object(monitor, 256), 0));
  CHECK_OK(CALL(monitor, 272, OUT(role)) ?: CALL(monitor, 288, .receive = {SPAN(group)}));
  CHECK(role == 1 && group.band == 24 && group.security == 2 && memcmp(group.name, "atoll-test_", 11) == 0);
  SockAddr config[16];
  CHECK_OK(CALL(monitor, 312, .receive_list = {SPAN(config)}));
  CHECK_EQUAL(config[4].address, 0x00ffffff);
  CHECK_EQUAL(bind(socket(SOCK_DGRAM), config[2]), 0);
  CHECK_OK(CALL(service, 776) ?: CALL(monitor, 272, OUT(role)));
  CHECK_EQUAL(role, 0);
}

int main(void) {
  check_states();
  check_hosting();
  check_groups();
  return finish_checks();
}
