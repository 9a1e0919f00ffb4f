// bsd against the servers of sockets.test.ts. Arguments: the ports of its echo, resetting and flooding servers.
#include "bsd.h"
#include "check.h"

static u8 bulk[4 << 20], copy[4 << 20];

static void send_bulk(void* fd) {
  CHECK_EQUAL(send((long)fd, bulk, sizeof bulk, 0), sizeof bulk);
  shutdown((long)fd, SHUT_WR);
}

static void check_echo(u16 port) {
  for (size_t at = 0; at < sizeof bulk; at++) bulk[at] = at % 251;
  const int fd = socket(SOCK_STREAM);
  set_flags(fd, O_NONBLOCK);
  CHECK_EQUAL(connect(fd, endpoint(LOOPBACK, port)), -EINPROGRESS);
  CHECK_EQUAL(poll_one(fd, POLLOUT, 60000), POLLOUT);
  CHECK_EQUAL(get_option(fd, SO_ERROR), 0);
  set_flags(fd, 0);
  const Handle sender = start_thread(send_bulk, (void*)(long)fd, MAIN_PRIORITY, 1);
  CHECK_EQUAL(recv(fd, copy, sizeof copy, MSG_WAITALL), sizeof copy);
  CHECK(memcmp(bulk, copy, sizeof bulk) == 0);
  CHECK_EQUAL(recv(fd, copy, 1, 0), 0);
  join_thread(sender);
  close(fd);

  const int udp = socket(SOCK_DGRAM);
  SockAddr from, server = endpoint(LOOPBACK, port);
  send_to(udp, "ping", 4, server);
  CHECK_EQUAL(recv_from(udp, copy, 9, &from), 4);
  CHECK(memcmp(&from, &server, sizeof from) == 0);
  close(udp);
}

// The test answers on the published port with the ports of the console's own servers.
static void check_reserved_ports(void) {
  const int listener = listening_at(80), fd = accept(listener);
  u16 ports[16];
  const int count = recv(fd, ports, sizeof ports, MSG_WAITALL) / 2;
  for (int index = 0; index < count; index++) CHECK_EQUAL(connected_to(LOOPBACK + index, ports[index]), -ECONNREFUSED);
  CHECK_EQUAL(listening_at(81), -EADDRINUSE);
  // What is sent last still arrives, though the program ends at once.
  CHECK_EQUAL(send(fd, bulk, sizeof bulk, 0), sizeof bulk);
}

int main(void) {
  check_echo(argument(0));

  const int reset = connected_to(LOOPBACK, argument(1));
  send(reset, "x", 1, 0);
  CHECK_EQUAL(recv(reset, copy, 1, 0), -ECONNRESET);

  CHECK(connected_to(LOOPBACK, argument(2)) >= 0);
  sleep_ns(SECOND);
  check_reserved_ports();
  return finish_checks();
}
