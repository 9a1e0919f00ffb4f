// A client of bsd for C guests. A call returns what the C function would, or the negated errno.
#pragma once

#include "runtime.h"

enum { AF_INET = 2, SOCK_STREAM = 1, SOCK_DGRAM = 2, SOL_SOCKET = 0xffff, O_NONBLOCK = 0x800 };
enum { SO_REUSEADDR = 4, SO_BROADCAST = 0x20, SO_LINGER = 0x80, SO_REUSEPORT = 0x200, SO_SNDBUF = 0x1001 };
enum { SO_RCVBUF = 0x1002, SO_SNDTIMEO = 0x1005, SO_RCVTIMEO = 0x1006, SO_ERROR = 0x1007, SO_TYPE = 0x1008 };
enum { MSG_PEEK = 2, MSG_TRUNC = 0x10, MSG_WAITALL = 0x40, MSG_DONTWAIT = 0x80, MSG_WAITFORONE = 0x80000 };
enum { POLLIN = 1, POLLOUT = 4, POLLERR = 8, POLLHUP = 0x10, POLLNVAL = 0x20, SHUT_RD = 0, SHUT_WR = 1 };
enum { EBADF = 9, EAGAIN = 11, EACCES = 13, EINVAL = 22, EMFILE = 24, EPIPE = 32, EDOM = 33, ENOTSOCK = 88 };
enum { EDESTADDRREQ = 89, EMSGSIZE = 90, EPROTOTYPE = 91, ENOPROTOOPT = 92, EOPNOTSUPP = 95, EAFNOSUPPORT = 97 };
enum { EADDRINUSE = 98, EADDRNOTAVAIL = 99, ENETDOWN = 100, ENETUNREACH = 101, ECONNRESET = 104, EISCONN = 106 };
enum { ENOTCONN = 107, ECONNREFUSED = 111, EINPROGRESS = 115 };

#define LOOPBACK 0x7f000001u
#define BROADCAST 0xffffffffu
#define OWN_ADDRESS 0xc0000202u
#define SECOND (1000 * MILLISECOND)

typedef struct {
  u8 length, family;
  u16 port;
  u32 address;
  u64 zero;
} SockAddr;

typedef struct {
  s32 fd;
  s16 events, revents;
} PollFd;

typedef struct {
  s32 ret, error;
  u32 size;
} BsdReply;

static inline SockAddr endpoint(u32 address, u16 port) {
  return (SockAddr){16, AF_INET, __builtin_bswap16(port), __builtin_bswap32(address), 0};
}

static inline Handle bsd_session(void) {
  static Handle session;
  return session ?: (session = open_service("bsd:u"));
}

#define WORDS(...) .in = {(s32[]){__VA_ARGS__}, sizeof((s32[]){__VA_ARGS__})}
#define BSD(command, ...)                                            \
  ({                                                                 \
    BsdReply reply_ = {};                                            \
    require(CALL(bsd_session(), command, OUT(reply_), __VA_ARGS__)); \
    reply_.ret < 0 ? -reply_.error : reply_.ret;                     \
  })

static inline int socket(int type) { return BSD(2, WORDS(AF_INET, type, 0)); }
static inline int listen(int fd, int backlog) { return BSD(18, WORDS(fd, backlog)); }
static inline int shutdown(int fd, int how) { return BSD(22, WORDS(fd, how)); }
static inline int close(int fd) { return BSD(26, WORDS(fd)); }
static inline int set_flags(int fd, int flags) { return BSD(20, WORDS(fd, 4, flags)); }
static inline int bind(int fd, SockAddr at) { return BSD(13, WORDS(fd), .send = {SPAN(at)}); }
static inline int connect(int fd, SockAddr to) { return BSD(14, WORDS(fd), .send = {SPAN(to)}); }

static inline int accept(int fd) {
  SockAddr from;
  return BSD(12, WORDS(fd), .receive = {SPAN(from)});
}

static inline SockAddr own_name(int fd) {
  SockAddr name = {};
  BSD(16, WORDS(fd), .receive = {SPAN(name)});
  return name;
}

static inline int send(int fd, const void* data, size_t size, int flags) {
  return BSD(10, WORDS(fd, flags), .send = {{data, size}});
}

static inline int recv(int fd, void* data, size_t size, int flags) {
  return BSD(8, WORDS(fd, flags), .receive = {{data, size}});
}

static inline int send_to(int fd, const void* data, size_t size, SockAddr to) {
  return BSD(11, WORDS(fd, 0), .send = {{data, size}, SPAN(to)});
}

static inline int recv_from(int fd, void* data, size_t size, SockAddr* from) {
  return BSD(9, WORDS(fd, 0), .receive = {{data, size}, SPAN(*from)});
}

// Returns the events.
static inline int poll_one(int fd, int events, int timeout_ms) {
  PollFd entry = {fd, events, 0};
  BSD(6, WORDS(1, timeout_ms), .send = {SPAN(entry)}, .receive = {SPAN(entry)});
  return entry.revents;
}

static inline int set_option(int fd, int name, int value) {
  return BSD(21, WORDS(fd, SOL_SOCKET, name), .send = {SPAN(value)});
}

static inline int get_option(int fd, int name) {
  int value = 0;
  return BSD(17, WORDS(fd, SOL_SOCKET, name), .receive = {SPAN(value)}) ?: value;
}

static inline int set_timeout(int fd, int name, s64 seconds, s64 microseconds) {
  const s64 value[] = {seconds, microseconds};
  return BSD(21, WORDS(fd, SOL_SOCKET, name), .send = {SPAN(value)});
}

static inline int listening_at(u16 port) {
  const int fd = socket(SOCK_STREAM);
  return bind(fd, endpoint(0, port)) ?: listen(fd, 8) ?: fd;
}

static inline int connected_to(u32 address, u16 port) {
  const int fd = socket(SOCK_STREAM), status = connect(fd, endpoint(address, port));
  if (status < 0) close(fd);
  return status ?: fd;
}

// The guest's argument of this index, as a decimal number. The first, index 0, comes after its path.
static inline u64 argument(int index) {
  const char* at = environment.command_line;
  for (int word = 0; word <= index; word++) {
    while (*at && *at++ != ' ') continue;
  }
  u64 value = 0;
  for (at += *at == '"'; *at >= '0' && *at <= '9'; at++) value = 10 * value + *at - '0';
  return value;
}
