// ssl against the servers of ssl.test.ts, which hands over its files on a socket. Arguments: the servers' ports.
#include "check.h"
#include "ssl.h"

enum { FILES, GOOD, EXPIRED, MISNAMED, UNKNOWN, UNKNOWN_EXPIRED, FORGED, REVOKED, MUTUAL, GARBAGE, SILENT, OLD };
enum { STRANGER_PEM, UNKNOWN_PEM, PKCS12, CRL, STRANGER_CRL, FILE_COUNT };
enum { ALL = PEER_CA | HOST_NAME | DATE_CHECK, WOULD_BLOCK = SSL_RESULT(204), TIMED_OUT = SSL_RESULT(205) };

static Span files[FILE_COUNT];
static char text[0x2000];
static u8 bulk[3 << 20], copy[3 << 20];
static u64 id;

static void load_files(void) {
  const int fd = connected_to(LOOPBACK, argument(FILES));
  for (int index = 0; index < FILE_COUNT; index++) {
    u32 size;
    void* data = allocate_pages(PAGE_SIZE);
    recv(fd, &size, sizeof size, MSG_WAITALL);
    files[index] = (Span){data, recv(fd, data, size, MSG_WAITALL)};
  }
}

// What the handshake finds wrong with a server, as the description of the first error.
static int verdict(Handle context, int server, int options) {
  const Handle connection = ssl_dial(context, argument(server));
  require(CALL(connection, 22, WORDS(true, SKIP_DEFAULT_VERIFY)) ?: CALL(connection, 2, WORDS(options)));
  require(CALL(connection, 17, WORDS(SESSION_TICKET)));
  const Result result = ssl_handshake(connection), cause = CALL(connection, 15);
  CHECK_OK(CALL(connection, 15));
  if (result == SSL_RESULT(207)) CHECK_EQUAL(ssl_write(connection, "x", 1), -SSL_RESULT(216));
  SVC(CloseHandle, connection);
  return (result == SSL_RESULT(207) ? cause : result) >> 9;
}

// The first line that a server sends: the name it was asked for, whether it resumed, and who the client is.
static const char* greeting(Handle connection) {
  const s64 size = -(s64)ssl_handshake(connection) ?: ssl_read(connection, text, sizeof text - 1);
  text[size > 0 ? size : 0] = 0;
  return text;
}

static void check_verification(void) {
  const Handle context = ssl_context(AUTO);
  CHECK_EQUAL(verdict(context, GOOD, ALL), 0);
  CHECK_EQUAL(verdict(context, EXPIRED, ALL), 303);
  CHECK_EQUAL(verdict(context, EXPIRED, PEER_CA | HOST_NAME), 0);
  CHECK_EQUAL(verdict(context, MISNAMED, ALL), 301);
  CHECK_EQUAL(verdict(context, MISNAMED, PEER_CA), 0);
  CHECK_EQUAL(verdict(context, UNKNOWN, HOST_NAME), 0);
  // The session of that last handshake must not vouch for the server now.
  CHECK_EQUAL(verdict(context, UNKNOWN, ALL), 308);
  // OpenSSL reports only the dates of these two.
  CHECK_EQUAL(verdict(context, UNKNOWN_EXPIRED, PEER_CA), 308);
  CHECK(verdict(context, FORGED, PEER_CA) != 0);
  CHECK_EQUAL(verdict(context, GARBAGE, ALL), 311);

  CHECK_EQUAL(verdict(context, GOOD, ALL | EV_POLICY), 325);
  CHECK_OK(CALL(context, 9, .send = {{"1.3.6.1.4.1.32473.1", 20}}));
  CHECK_EQUAL(verdict(context, GOOD, ALL | EV_POLICY), 0);

  CHECK_EQUAL(verdict(context, REVOKED, ALL), 0);
  CHECK_EQUAL(CALL(context, 10, OUT(id), .send = {files[STRANGER_CRL]}), SSL_RESULT(130));
  CHECK_EQUAL(CALL(context, 10, OUT(id), .send = {files[PKCS12]}), SSL_RESULT(129));
  CHECK_OK(CALL(context, 10, OUT(id), .send = {files[CRL]}));
  CHECK_EQUAL(verdict(context, REVOKED, ALL), 304);
  CHECK_EQUAL(verdict(context, GOOD, ALL), 0);
  CHECK_EQUAL(CALL(context, 6, IN(id)), SSL_RESULT(214));
  CHECK_OK(CALL(context, 11, IN(id)));
  ((u8*)files[CRL].data)[files[CRL].size - 1] ^= 1;
  CHECK_EQUAL(CALL(context, 10, OUT(id), .send = {files[CRL]}), SSL_RESULT(131));

  const Handle connection = ssl_dial(context, argument(UNKNOWN_EXPIRED));
  u32 counts[2], errors[4];
  CHECK_EQUAL(CALL(connection, 2, WORDS(PEER_CA)), SSL_RESULT(126));
  CALL(connection, 2, WORDS(ALL)), CALL(connection, 1, .send = {{"wrong.test", 10}}), ssl_handshake(connection);
  CHECK_OK(CALL(connection, 24, OUT(counts), .receive = {SPAN(errors)}));
  CHECK(counts[0] == 3 && counts[1] == 3 && errors[1] == SSL_RESULT(303) && errors[2] == SSL_RESULT(301));

  for (int file = STRANGER_PEM; file <= UNKNOWN_PEM; file++) {
    CHECK_OK(CALL(context, 4, WORDS(1), OUT(id), .send = {files[file]}));
    CHECK_EQUAL(verdict(context, UNKNOWN, ALL), 0);
    CHECK_OK(CALL(context, 6, IN(id)));
    CHECK_EQUAL(verdict(context, UNKNOWN, ALL), 308);
  }
  CHECK_EQUAL(CALL(context, 4, WORDS(2), OUT(id), .send = {files[STRANGER_PEM]}), SSL_RESULT(213));
  int imported = 0;
  while (CALL(context, 4, WORDS(1), OUT(id), .send = {files[STRANGER_PEM]}) == 0) imported++;
  CHECK_EQUAL(imported, 71);
}

static void check_identities(void) {
  const Handle context = ssl_context(TLS12);
  CHECK_EQUAL(CALL(context, 5, OUT(id), .send = {files[PKCS12], {"wrong", 5}}), SSL_RESULT(213));
  CHECK_OK(CALL(context, 5, OUT(id), .send = {files[PKCS12], {"open sesame", 11}}));
  CHECK_EQUAL(CALL(context, 8, WORDS(1)), SSL_RESULT(215));
  CHECK(strcmp(greeting(ssl_dial(context, argument(MUTUAL))), "server.test new client") == 0);
  // The bundle also holds the issuer of this server.
  CHECK_EQUAL(verdict(context, UNKNOWN, ALL), 308);
  CHECK_OK(CALL(context, 7, IN(id)));

  const struct {
    u32 version, bits;
    u64 exponent;
    char name[0x40];
    u32 length;
  } params = {1, 2048, 65537, "made", 4};
  u32 sizes[2];
  CHECK_OK(CALL(context, 13, WORDS(1), OUT(sizes), .send = {SPAN(params)}, .receive = {SPAN(bulk), SPAN(copy)}));
  CHECK_OK(CALL(context, 12, WORDS(2), OUT(id), .send = {{bulk, sizes[0]}, {copy, sizes[1]}}));
  CHECK(strcmp(greeting(ssl_dial(context, argument(MUTUAL))), "server.test new made") == 0);
}

static void check_negotiation(void) {
  const Handle context = ssl_context(TLS12 | TLS13), connection = ssl_dial(context, argument(GOOD));
  u32 out[2], needed;
  CALL(connection, 22, WORDS(true, GET_CHAIN)), CALL(connection, 22, WORDS(true, ENABLE_ALPN));
  CHECK_EQUAL(CALL(connection, 26, .send = {{"\7h2", 3}}), SSL_RESULT(132));
  CHECK_OK(CALL(connection, 26, .send = {{"\2h9\2h2", 6}}) ?: CALL(connection, 30, WORDS(2, 0x1303)));
  CHECK_EQUAL(CALL(connection, 9, OUT(out), .receive = {{text, 100}}), SSL_RESULT(202));
  CHECK_OK(CALL(connection, 16, OUT(needed)) ?: CALL(connection, 9, OUT(out), .receive = {SPAN(text)}));
  const u32* table = (u32*)text;
  CHECK(out[0] == needed && out[1] == 3 && memcmp(text, "CertChMN", 8) == 0 && table[2] == 3);
  CHECK(table[5] == 40 && text[table[7]] == 0x30 && table[8] + table[9] == needed);
  CHECK_OK(CALL(connection, 25, WORDS(1), .receive = {{text, 0x48}}));
  CHECK(strcmp(text, "TLS_CHACHA20_POLY1305_SHA256") == 0 && strcmp(text + 0x40, "TLSv1.3") == 0);
  CHECK_OK(CALL(connection, 27, OUT(out), .receive = {SPAN(text)}));
  CHECK(out[0] == 1 && out[1] == 2 && strcmp(text, "h2") == 0);
  u64 material;
  CHECK_OK(CALL(connection, 33, .send = {{"EXPERIMENTAL", 12}, {text, 0}}, .receive = {SPAN(material)}));
  print("exported %016lx", __builtin_bswap64(material));

  // A suite of TLS 1.2 rules out 1.3, which both sides have.
  const Handle older = ssl_dial(context, argument(GOOD)), torn = ssl_dial(ssl_context(TLS13), argument(GOOD));
  CHECK_OK(CALL(older, 30, WORDS(2, 0xcca9)) ?: ssl_handshake(older));
  CHECK_OK(CALL(older, 25, WORDS(1), .receive = {{text, 0x48}}));
  CHECK(strcmp(text, "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256") == 0 && strcmp(text + 0x40, "TLSv1.2") == 0);
  CHECK_OK(CALL(torn, 30, WORDS(2, 0xcca9)));
  CHECK_EQUAL(ssl_handshake(torn), SSL_RESULT(327));

  CHECK_EQUAL(verdict(ssl_context(TLS13), OLD, ALL), 1520);
  const char* const expected[] = {"server.test new", "resumed", "server.test new"};
  for (int round = 0; round < 3; round++) {
    const Handle again = ssl_dial(context, argument(OLD));
    CALL(again, 17, WORDS(SESSION_TICKET));
    if (round == 2)
      CHECK(CALL(ssl_session(), 6, WORDS(0), OUT(needed), .send = {{"server.test", 12}}) == 0 && needed > 0);
    if (!CHECK(strcmp(greeting(again), expected[round]) == 0)) print("FAIL with %s", text);
  }
}

static void check_transfers(void) {
  const Handle context = ssl_context(TLS12 | TLS13), unready = open_object(context, 2);
  u32 value;
  CHECK_EQUAL(ssl_handshake(unready), SSL_RESULT(103));
  CHECK_EQUAL(CALL(unready, 0, WORDS(999), OUT(value)), SSL_RESULT(116));
  CHECK_EQUAL(CALL(unready, 0, WORDS(socket(SOCK_STREAM)), OUT(value)), SSL_RESULT(119));
  CHECK_OK(CALL(unready, 0, WORDS(connected_to(LOOPBACK, argument(SILENT))), OUT(value)));
  CHECK_EQUAL(CALL(unready, 0, WORDS(value), OUT(value)), SSL_RESULT(203));
  CHECK_EQUAL(ssl_handshake(unready), SSL_RESULT(104));
  CALL(unready, 1, .send = {{"server.test", 11}}), CALL(unready, 34, WORDS(200));
  CHECK_EQUAL(ssl_handshake(unready), TIMED_OUT);

  const Handle connection = ssl_dial(context, argument(GOOD));
  CHECK_OK(CALL(connection, 3, WORDS(2)));
  while (ssl_handshake(connection) == WOULD_BLOCK) CALL(connection, 14, WORDS(1, 60000), OUT(value));
  CHECK_OK(CALL(connection, 14, WORDS(1, 60000), OUT(value))
               ?: CALL(connection, 13, OUT(value), .receive = {{text, 3}}));
  CHECK_OK(CALL(connection, 12, OUT(value)));
  CHECK_EQUAL(value, strlen("server.test new"));
  CHECK_EQUAL(ssl_read(connection, text, sizeof text), value);
  CHECK_EQUAL(ssl_read(connection, text, sizeof text), -WOULD_BLOCK);
  CHECK_EQUAL(CALL(connection, 14, WORDS(1, 10), OUT(value)), TIMED_OUT);

  for (size_t at = 0; at < sizeof bulk; at++) bulk[at] = at % 251;
  for (size_t sent = 0, received = 0; received < sizeof copy;) {
    if (!CHECK_OK(CALL(connection, 14, WORDS(sent < sizeof bulk ? 3 : 1, 60000), OUT(value)))) return;
    const s64 size = value & 1 ? ssl_read(connection, copy + received, sizeof copy - received)
                               : ssl_write(connection, bulk + sent, sizeof bulk - sent);
    if (!CHECK(size > 0)) return;
    *(value & 1 ? &received : &sent) += size;
  }
  CHECK(memcmp(bulk, copy, sizeof bulk) == 0);
  CALL(connection, 3, WORDS(1));
  CHECK_EQUAL(ssl_write(connection, "quit", 4), 4);
  CHECK_EQUAL(ssl_read(connection, text, sizeof text), 0);
}

int main(void) {
  load_files();
  check_verification();
  check_identities();
  check_negotiation();
  check_transfers();
  return finish_checks();
}
