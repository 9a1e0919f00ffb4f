// Two consoles on an air that fails them. The argument is 0 for the access point. The test loses one segment of the
// first connection, and then cuts the station off from the NATS server for a moment while the second is idle.
#include "check.h"
#include "ldn.h"

enum { PORT = 7000 };

static u8 bulk[600000], copy[sizeof bulk];

static void host(void) {
  const int listener = listening_at(PORT);
  require(CALL(ldn, 200) ?: create_network(2, 0));
  const int fd = accept(listener);
  int size = 0, count;
  while ((count = recv(fd, copy + size, sizeof copy - size, 0)) > 0) size += count;
  CHECK_EQUAL(count, -ECONNRESET);
  CHECK(memcmp(bulk, copy, size) == 0);

  const int idle = accept(listener);
  print("idle");
  CHECK_EQUAL(recv(idle, copy, 1, 0), -ECONNRESET);
  AWAIT(info.node_count == 1);
}

static void station(void) {
  require(CALL(ldn, 300));
  while (scan(SCENE) == 0) continue;
  require(join(SECURITY, 0));
  refresh();
  const int fd = connected_to(info.nodes[0].address, PORT);
  send(fd, bulk, sizeof bulk, 0);
  CHECK(recv(fd, copy, 1, 0) <= 0);
  const int idle = connected_to(info.nodes[0].address, PORT);
  print("idle");
  CHECK_EQUAL(recv(idle, copy, 1, 0), -ECONNRESET);
}

int main(void) {
  for (size_t at = 0; at < sizeof bulk; at++) bulk[at] = at % 251;
  require(start_ldn());
  argument(0) == 0 ? host() : station();
  return finish_checks();
}
