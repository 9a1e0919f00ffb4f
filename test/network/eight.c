// Eight consoles. The argument is 0 for the access point. It rejects console 1, console 2 leaves, and the test kills
// console 3 and then the access point.
#include "check.h"
#include "ldn.h"

enum { PORT = 7000, IDLE_PORT, CLOSED_PORT, NODES = 8 };

static u8 bulk[600000], copy[sizeof bulk];

static int node_of(u32 network_order) { return (__builtin_bswap32(network_order) & 0xff) - 1; }

static void echo_to_each(int listener, u32 addresses[NODES]) {
  for (int served = 1; served < NODES; served++) {
    const int fd = accept(listener);
    SockAddr peer;
    CHECK_EQUAL(recv(fd, copy, sizeof copy, MSG_WAITALL), sizeof copy);
    BSD(15, WORDS(fd), .receive = {SPAN(peer)});
    addresses[copy[0] % NODES] = __builtin_bswap32(peer.address);
    send(fd, copy, sizeof copy, 0);
    close(fd);
  }
}

static void talk_to_host(u8 number) {
  for (size_t at = 0; at < sizeof bulk; at++) bulk[at] = at % 251 + number;
  CHECK_EQUAL(connected_to(info.nodes[0].address, CLOSED_PORT), -ECONNREFUSED);
  const int fd = connected_to(info.nodes[0].address, PORT);
  CHECK_EQUAL(send(fd, bulk, sizeof bulk, 0), sizeof bulk);
  CHECK_EQUAL(recv(fd, copy, sizeof copy, MSG_WAITALL), sizeof copy);
  CHECK(memcmp(bulk, copy, sizeof bulk) == 0);
  CHECK_EQUAL(recv(fd, copy, 1, 0), 0);
}

// Everyone broadcasts once, and tells the access point when it has heard all eight.
static void greet_everyone(int udp, bool is_host) {
  set_option(udp, SO_BROADCAST, 1);
  send_to(udp, "a", 1, endpoint(own_address() | 0xff, PORT));
  u32 greeted = 0, finished = is_host ? 1 : 0xff;
  while ((greeted & finished) != 0xff) {
    SockAddr from;
    if (!CHECK_EQUAL(recv_from(udp, copy, 1, &from), 1)) return;
    *(copy[0] == 'a' ? &greeted : &finished) |= 1 << node_of(from.address);
  }
  if (!is_host) send_to(udp, "z", 1, endpoint(info.nodes[0].address, PORT));
}

static void host(int udp) {
  u32 addresses[NODES];
  const int listener = listening_at(PORT);
  listening_at(IDLE_PORT);
  require(CALL(ldn, 200) ?: create_network(NODES, 0));
  AWAIT(info.node_count == NODES);
  echo_to_each(listener, addresses);
  greet_everyone(udp, true);

  u64 updates[NODES];
  CALL(ldn, 101, .receive_list = {SPAN(info), SPAN(updates)});
  CHECK_OK(CALL(ldn, 205, WORDS(addresses[1])) ?: CALL(ldn, 206, .send = {{"over", 4}}));
  AWAIT(info.node_count == NODES - 2);
  print("two have left");
  AWAIT(info.node_count == NODES - 3);
  CALL(ldn, 101, .receive_list = {SPAN(info), SPAN(updates)});
  for (int number = 1; number < NODES; number++)
    CHECK_EQUAL(updates[(addresses[number] & 0xff) - 1], number <= 3 ? 2 : 0);
  finish_checks();
  sleep_ns(120 * SECOND);
}

int main(void) {
  const int number = argument(0), udp = socket(SOCK_DGRAM);
  bind(udp, endpoint(0, PORT));
  require(start_ldn());
  if (number == 0) host(udp);

  require(CALL(ldn, 300));
  while (scan(SCENE) == 0) continue;
  require(join(SECURITY, 0));
  AWAIT(info.node_count == NODES);
  print("address %x", own_address());
  talk_to_host(number);
  const int idle = connected_to(info.nodes[0].address, IDLE_PORT);
  greet_everyone(udp, false);

  if (number == 2) {
    AWAIT(info.advertise_size == 4);
    return finish_checks();
  }
  AWAIT(state() == STATION);
  CHECK_EQUAL(disconnect_reason(), number == 1 ? REJECTED : SIGNAL_LOST);
  CHECK_EQUAL(recv(idle, copy, 1, 0), -ENETDOWN);
  return finish_checks();
}
