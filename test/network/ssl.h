// A client of ssl for C guests.
#pragma once

#include "bsd.h"

#define SSL_RESULT(description) RESULT(123, description)

enum { AUTO = 1, TLS12 = 0x20, TLS13 = 0x40, PEER_CA = 1, HOST_NAME = 2, DATE_CHECK = 4, EV_POLICY = 0x10 };
enum { DO_NOT_CLOSE, GET_CHAIN, SKIP_DEFAULT_VERIFY, ENABLE_ALPN };
enum { SESSION_TICKET = 2 };

static inline Handle ssl_session(void) {
  static Handle session;
  if (session) return session;
  require(CALL(session = open_service("ssl"), 5, WORDS(3)));
  return session;
}

static inline Handle ssl_context(int versions) {
  Handle context;
  require(CALL(ssl_session(), 0, WORDS(versions, 0, 0, 0), .send_process_id = true, .out_handles = &context));
  return context;
}

// A connection that is ready for its handshake, and has the only descriptor of its socket.
static inline Handle ssl_dial(Handle context, u16 port) {
  const Handle connection = open_object(context, 2);
  s32 fd_to_close;
  require(CALL(connection, 0, WORDS(connected_to(LOOPBACK, port)), OUT(fd_to_close)));
  close(fd_to_close);
  require(CALL(connection, 1, .send = {{"server.test", 11}}));
  return connection;
}

static inline Result ssl_handshake(Handle connection) { return CALL(connection, 8); }

// These two return the size, or the negated result.
static inline s64 ssl_read(Handle connection, void* data, size_t capacity) {
  u32 size = 0;
  return -(s64)CALL(connection, 10, OUT(size), .receive = {{data, capacity}}) ?: size;
}

static inline s64 ssl_write(Handle connection, const void* data, size_t length) {
  u32 size = 0;
  return -(s64)CALL(connection, 11, OUT(size), .send = {{data, length}}) ?: size;
}
