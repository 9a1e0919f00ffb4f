// bsd within one console: nothing here touches the host.
#include "bsd.h"
#include "check.h"

static char text[64];
static u8 bulk[3 << 20], copy[3 << 20];

typedef struct {
  int client, server;
} Pair;

static Pair pair(void) {
  const int listener = listening_at(80), client = connected_to(LOOPBACK, 80), server = accept(listener);
  close(listener);
  return (Pair){client, server};
}

static void check_misuse(void) {
  CHECK_EQUAL(BSD(2, WORDS(28, SOCK_STREAM, 0)), -EAFNOSUPPORT);
  CHECK_EQUAL(BSD(2, WORDS(AF_INET, SOCK_STREAM, 17)), -EPROTOTYPE);
  CHECK_EQUAL(close(77), -EBADF);
  CHECK_EQUAL(poll_one(77, POLLIN, 0), POLLNVAL);
  const int tcp = socket(SOCK_STREAM), udp = socket(SOCK_DGRAM);
  CHECK_EQUAL(recv(tcp, text, 1, 0), -ENOTCONN);
  CHECK_EQUAL(send(tcp, text, 1, 0), -ENOTCONN);
  CHECK_EQUAL(accept(tcp), -EINVAL);
  CHECK_EQUAL(shutdown(tcp, 3), -EINVAL);
  CHECK_EQUAL(bind(tcp, endpoint(0x0a000001, 80)), -EADDRNOTAVAIL);
  CHECK_EQUAL(BSD(13, WORDS(tcp), .send = {{text, 3}}), -EINVAL);
  CHECK_EQUAL(set_option(tcp, SO_TYPE, 1), -ENOPROTOOPT);
  CHECK_EQUAL(set_timeout(tcp, SO_RCVTIMEO, 0, 1000000), -EDOM);
  CHECK_EQUAL(listen(udp, 1), -EOPNOTSUPP);
  CHECK_EQUAL(send(udp, text, 1, 0), -EDESTADDRREQ);
  CHECK_EQUAL(send_to(udp, bulk, 0x2401, endpoint(OWN_ADDRESS, 9)), -EMSGSIZE);

  BsdReply of_other_client;
  CHECK_OK(CALL(open_service("bsd:u"), 26, WORDS(tcp), OUT(of_other_client)));
  CHECK_EQUAL(of_other_client.error, EBADF);
  int last = udp;
  for (int fd; (fd = socket(SOCK_DGRAM)) >= 0;) last = fd;
  CHECK_EQUAL(last, 127);
  CHECK_EQUAL(socket(SOCK_STREAM), -EMFILE);
  while (last >= 0) close(last--);
}

static void check_connecting(void) {
  const int listener = listening_at(80), client = socket(SOCK_STREAM), refused = socket(SOCK_STREAM);
  CHECK_EQUAL(listening_at(80), -EADDRINUSE);
  set_flags(listener, O_NONBLOCK), set_flags(client, O_NONBLOCK), set_flags(refused, O_NONBLOCK);
  CHECK_EQUAL(accept(listener), -EAGAIN);
  CHECK_EQUAL(connect(client, endpoint(OWN_ADDRESS, 80)), -EINPROGRESS);
  CHECK_EQUAL(poll_one(client, POLLOUT, -1), POLLOUT);
  CHECK_EQUAL(get_option(client, SO_ERROR), 0);
  CHECK_EQUAL(connect(client, endpoint(OWN_ADDRESS, 80)), -EISCONN);
  CHECK_EQUAL(poll_one(listener, POLLIN, 0), POLLIN);
  SockAddr from = {}, name = own_name(client);
  CHECK(BSD(12, WORDS(listener), .receive = {SPAN(from)}) > 0);
  CHECK(memcmp(&from, &name, sizeof name) == 0 && from.address == __builtin_bswap32(OWN_ADDRESS));

  CHECK_EQUAL(connect(refused, endpoint(OWN_ADDRESS, 81)), -EINPROGRESS);
  CHECK(poll_one(refused, POLLOUT, -1) & POLLERR);
  CHECK_EQUAL(get_option(refused, SO_ERROR), ECONNREFUSED);
  CHECK_EQUAL(get_option(refused, SO_ERROR), 0);

  const int unaccepted = connected_to(LOOPBACK, 80);
  close(listener);
  CHECK_EQUAL(recv(unaccepted, text, 1, 0), -ECONNRESET);
}

static void check_streams(void) {
  Pair ends = pair();
  CHECK_EQUAL(send(ends.client, "hello", 5, 0), 5);
  CHECK_EQUAL(recv(ends.server, text, 2, MSG_PEEK), 2);
  CHECK_EQUAL(recv(ends.server, text, sizeof text, 0), 5);
  CHECK(memcmp(text, "hello", 5) == 0);
  CHECK_EQUAL(recv(ends.server, text, 1, MSG_DONTWAIT), -EAGAIN);

  set_timeout(ends.server, SO_RCVTIMEO, 600, 0);
  const u64 start = now_ns();
  CHECK_EQUAL(recv(ends.server, text, 1, 0), -EAGAIN);
  CHECK_EQUAL(poll_one(ends.server, POLLIN, 2000), 0);
  CHECK_EQUAL((now_ns() - start) / SECOND, 602);

  // The socket lives until its last descriptor is closed, and half-closed it still receives.
  const int duplicate = BSD(27, WORDS(ends.client, 0, 0, 0));
  close(ends.client);
  CHECK_EQUAL(shutdown(duplicate, SHUT_WR), 0);
  CHECK_EQUAL(send(duplicate, text, 1, 0), -EPIPE);
  CHECK_EQUAL(recv(ends.server, text, 1, 0), 0);
  CHECK_EQUAL(send(ends.server, "bye", 3, 0), 3);
  close(ends.server);
  CHECK_EQUAL(poll_one(duplicate, POLLIN, 0), POLLIN | POLLHUP);
  CHECK_EQUAL(recv(duplicate, text, 9, MSG_WAITALL), 3);

  ends = pair();
  const s32 abortive[] = {1, 0};
  BSD(21, WORDS(ends.client, SOL_SOCKET, SO_LINGER), .send = {SPAN(abortive)});
  close(ends.client);
  CHECK_EQUAL(recv(ends.server, text, 1, 0), -ECONNRESET);
  CHECK_EQUAL(send(ends.server, text, 1, 0), -EPIPE);
}

static void send_bulk(void* fd) { CHECK_EQUAL(send((long)fd, bulk, sizeof bulk, 0), sizeof bulk); }

static void check_back_pressure(void) {
  for (size_t at = 0; at < sizeof bulk; at++) bulk[at] = at % 251;
  Pair ends = pair();
  const Handle sender = start_thread(send_bulk, (void*)(long)ends.client, MAIN_PRIORITY, 1);
  CHECK_EQUAL(wait_for(sender, SECOND), RESULT(1, 117));
  CHECK_EQUAL(recv(ends.server, copy, sizeof copy, MSG_WAITALL), sizeof copy);
  CHECK(memcmp(bulk, copy, sizeof bulk) == 0);
  join_thread(sender);

  set_option(ends.client, SO_SNDBUF, 1000), set_option(ends.server, SO_RCVBUF, 500);
  CHECK_EQUAL(send(ends.client, bulk, sizeof bulk, MSG_DONTWAIT), 1500);
  CHECK_EQUAL(poll_one(ends.client, POLLOUT, 0), 0);
  set_timeout(ends.client, SO_SNDTIMEO, 1, 0);
  CHECK_EQUAL(send(ends.client, bulk, 1, 0), -EAGAIN);
  recv(ends.server, text, 10, 0);
  CHECK_EQUAL(send(ends.client, bulk, 100, 0), 10);
}

static void check_select_and_events(void) {
  const Pair ends = pair();
  const int event = BSD(31, WORDS(4, 0, 0, 0));
  u64 count = 5, readable = 1ul << ends.server | 1ul << event, writable = 1ul << ends.client, failed = 0;
  CHECK_EQUAL(BSD(25, WORDS(event), .receive = {SPAN(count)}), -EAGAIN);
  CHECK_EQUAL(listen(event, 1), -ENOTSOCK);
  for (int round = 0; round < 2; round++) CHECK_EQUAL(BSD(24, WORDS(event), .send = {SPAN(count)}), 8);
  CHECK_EQUAL(BSD(5, WORDS(64, 0, 0, 0, 0, 0, true, 0), .send = {SPAN(readable), SPAN(writable), SPAN(failed)},
                  .receive = {SPAN(readable), SPAN(writable), SPAN(failed)}),
              2);
  CHECK(readable == 1ul << event && writable == 1ul << ends.client);
  BSD(25, WORDS(event), .receive = {SPAN(count)});
  CHECK_EQUAL(count, 10);
}

static void check_datagrams(void) {
  const int one = socket(SOCK_DGRAM), other = socket(SOCK_DGRAM), sender = socket(SOCK_DGRAM);
  set_option(one, SO_REUSEPORT, 1), set_option(other, SO_REUSEPORT, 1);
  CHECK_EQUAL(bind(one, endpoint(0, 7)) | bind(other, endpoint(0, 7)), 0);
  CHECK_EQUAL(bind(sender, endpoint(0, 7)), -EADDRINUSE);
  CHECK_EQUAL(send_to(sender, "to all", 6, endpoint(OWN_ADDRESS | 0xff, 7)), -EACCES);
  set_option(sender, SO_BROADCAST, 1);
  CHECK_EQUAL(send_to(sender, "to all", 6, endpoint(OWN_ADDRESS | 0xff, 7)), 6);
  SockAddr from;
  CHECK_EQUAL(recv_from(other, text, 2, &from), 2);
  CHECK_EQUAL(from.port, own_name(sender).port);
  CHECK_EQUAL(recv(other, text, 9, MSG_DONTWAIT), -EAGAIN);
  CHECK_EQUAL(recv(one, text, 9, 0), 6);

  const u32 membership[] = {__builtin_bswap32(0xe00000fb), 0};
  CHECK_EQUAL(BSD(21, WORDS(other, 0, 12), .send = {SPAN(membership)}), 0);
  send_to(sender, "x", 1, endpoint(0xe00000fb, 7));
  CHECK_EQUAL(recv(other, text, 9, MSG_DONTWAIT), 1);
  CHECK_EQUAL(recv(one, text, 9, MSG_DONTWAIT), -EAGAIN);

  set_option(one, SO_RCVBUF, 300);
  for (int round = 0; round < 5; round++) send_to(sender, bulk, 100, endpoint(LOOPBACK, 7));
  int kept = 0;
  while (recv(one, copy, 100, MSG_DONTWAIT) == 100) kept++;
  CHECK_EQUAL(kept, 2);

  connect(sender, endpoint(OWN_ADDRESS, 8));
  send(sender, "x", 1, 0);
  CHECK_EQUAL(recv(sender, text, 9, 0), -ECONNREFUSED);
}

static void check_batches(void) {
  typedef struct __attribute__((packed)) {
    u32 address_size;
    SockAddr address;
    u32 part_count;
    u64 size;
    char data[4];
    u32 control_size, flags, moved;
  } Message;
  const Message message = {16, endpoint(LOOPBACK, 9), 1, 4, "ping", 0, 0, 0}, blank = {16, {}, 1, 4, "", 0, 0, 0};
  struct __attribute__((packed)) {
    u8 mark;
    Message messages[3];
  } out = {8, {message, message}}, in = {8, {blank, blank, blank}};
  const int fd = socket(SOCK_DGRAM);
  bind(fd, message.address);
  CHECK_EQUAL(BSD(30, WORDS(fd, 1, 0), .receive = {SPAN(out)}), 1);
  CHECK_EQUAL(out.messages[0].moved, 4);
  send_to(fd, "too long", 8, message.address);
  CHECK_EQUAL(BSD(29, WORDS(fd, 3, MSG_WAITFORONE, 0, 0, 0, 0, 0), .receive = {SPAN(in)}), 2);
  CHECK(memcmp(&in.messages[0], &out.messages[0], sizeof message) == 0);
  CHECK(memcmp(in.messages[1].data, "too ", 4) == 0 && in.messages[1].flags == MSG_TRUNC);
  out.messages[0].size = -1;
  CHECK_EQUAL(BSD(30, WORDS(fd, 1, 0), .receive = {SPAN(out)}), -EINVAL);
}

int main(void) {
  check_misuse();
  check_connecting();
  check_streams();
  check_back_pressure();
  check_select_and_events();
  check_datagrams();
  check_batches();
  return finish_checks();
}
