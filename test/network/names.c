// sfdnsres, nsd and nifm, run with --resolve server.test=127.1.2.3.
#include "bsd.h"
#include "check.h"

#define TEXT(text) ((Span){text, strlen(text) + 1})
#define HOLDS(buffer, bytes) (memcmp(buffer, bytes, sizeof bytes - 1) == 0)
#define NIFM_RESULT(description) RESULT(110, description)

enum { EAI_AGAIN = 2, EAI_FAMILY = 5, EAI_NODATA = 7, EAI_NONAME = 8, EAI_SERVICE = 9, EAI_OVERFLOW = 14 };

static Handle resolver;
static char out[0x200];
static s32 codes[4];

static s32 get_addr_info(const char* node, const char* service, u32 flags, u32 family, int cancel_handle) {
  const u32 hints[8] = {0xfecaefbe, __builtin_bswap32(flags), __builtin_bswap32(family), 0x01000000};
  require(CALL(resolver, 6, WORDS(1, cancel_handle, 0, 0), OUT(codes), .send_process_id = true,
               .send = {TEXT(node), TEXT(service), SPAN(hints)}, .receive = {SPAN(out)}));
  return codes[1];
}

static void check_resolver(void) {
  static const char ENTRY[] =
      "server.test\0"
      "\0\0\0\0"
      "\0\2\0\4"
      "\0\0\0\1"
      "\3\2\1\x7f";
  CHECK_OK(CALL(resolver, 2, WORDS(0, 0, 0, 0), OUT(codes), .send = {TEXT("Server.Test.")}, .receive = {SPAN(out)}));
  CHECK(codes[0] == 0 && codes[2] == sizeof ENTRY - 1 && HOLDS(out, ENTRY));
  memset(out, 0, sizeof out);
  CALL(resolver, 3, WORDS(4, AF_INET, 0, 0, 0, 0), OUT(codes), .send = {{"\x7f\1\2\3", 4}}, .receive = {SPAN(out)});
  CHECK(codes[0] == 0 && HOLDS(out, ENTRY));
  CALL(resolver, 10, WORDS(1, 0, 0, 0), OUT(codes), .send = {TEXT("server.test"), {out, 0}}, .receive = {SPAN(out)});
  CHECK(codes[0] == sizeof ENTRY - 1 && codes[1] == 0);
  CALL(resolver, 2, WORDS(0, 0, 0, 0), OUT(codes), .send = {TEXT("server.test")}, .receive = {{out, 9}});
  CHECK(codes[0] == -1 && codes[2] == 0);

  static const char INFO[] =
      "\xbe\xef\xca\xfe"
      "\0\0\0\2"
      "\0\0\0\2"
      "\0\0\0\1"
      "\0\0\0\6"
      "\0\0\0\x10"
      "\x10\2\xbb\1"
      "\3\2\1\x7f"
      "\0\0\0\0\0\0\0\0"
      "server.test\0"
      "\0\0\0\0";
  CHECK_EQUAL(get_addr_info("server.test", "https", 2, 0, 0), 0);
  CHECK(codes[2] == sizeof INFO - 1 && HOLDS(out, INFO));
  CHECK_EQUAL(get_addr_info("server.test", "", 4, 0, 0), EAI_NONAME);
  CHECK_EQUAL(get_addr_info("server.test", "65536", 0, 0, 0), EAI_SERVICE);
  CHECK_EQUAL(get_addr_info("server.test", "80", 0, 28, 0), EAI_FAMILY);
  for (int round = 0; round < 2; round++) CHECK_EQUAL(get_addr_info("absent.test", "80", 0, 0, 0), EAI_NODATA);
  CALL(resolver, 12, WORDS(1, 0, 0, 0), OUT(codes), .send = {TEXT("absent.test"), TEXT(""), {out, 0}, {out, 0}},
       .receive = {SPAN(out)});
  CHECK(codes[0] == 0 && codes[1] == EAI_NODATA && codes[2] == 1);

  s32 handle;
  CALL(resolver, 8, WORDS(0, 0), OUT(handle), .send_process_id = true);
  CHECK_OK(CALL(resolver, 9, WORDS(handle, 0, 0, 0), .send_process_id = true));
  CHECK_EQUAL(get_addr_info("server.test", "80", 0, 0, handle), EAI_AGAIN);

  const SockAddr address = endpoint(0x7f010203, 80);
  char service[8];
  CALL(resolver, 7, WORDS(0, 0, 0, 0), OUT(codes), .send = {SPAN(address)}, .receive = {SPAN(out), SPAN(service)});
  CHECK(codes[1] == 0 && strcmp(out, "server.test") == 0 && strcmp(service, "http") == 0);
  CALL(resolver, 7, WORDS(10, 0, 0, 0), OUT(codes), .send = {SPAN(address)}, .receive = {SPAN(out), SPAN(service)});
  CHECK(strcmp(out, "127.1.2.3") == 0 && strcmp(service, "80") == 0);
  CALL(resolver, 7, WORDS(0, 0, 0, 0), OUT(codes), .send = {SPAN(address)}, .receive = {{out, 11}, SPAN(service)});
  CHECK_EQUAL(codes[1], EAI_OVERFLOW);

  CALL(resolver, 4, WORDS(1), .receive = {SPAN(out)});
  CHECK(strcmp(out, "Unknown host") == 0);
  CALL(resolver, 5, WORDS(EAI_FAMILY), .receive = {{out, 10}});
  CHECK(strcmp(out, "ai_family") == 0);
  static const char PATTERN[0x100] = "a-%.test";
  CHECK_OK(CALL(open_service("nsd:u"), 20, .send = {SPAN(PATTERN)}, .receive = {{out, 0x100}}));
  CHECK(strcmp(out, "a-lp1.test") == 0);
}

static void check_flight_mode(void) {
  const Handle user = open_object(open_service("nifm:u"), 4), system = open_object(open_service("nifm:s"), 4);
  Handle request, events[2];
  u32 state, address;
  CALL(user, 4, WORDS(2), .out_handles = &request);
  CALL(request, 2, .out_handles = events);
  CHECK_EQUAL(CALL(request, 1), NIFM_RESULT(311));
  CHECK_OK(CALL(request, 4) ?: CALL(request, 1) ?: CALL(request, 0, OUT(state)) ?: SVC(ResetSignal, events[0]).result);
  CHECK_EQUAL(state, 3);
  CHECK_OK(CALL(user, 12, OUT(address)));
  CHECK_EQUAL(address, __builtin_bswap32(OWN_ADDRESS));

  CHECK(CALL(user, 16, WORDS(false)) != 0);
  CHECK_OK(CALL(system, 16, WORDS(false)) ?: wait_for(events[0], 0));
  CHECK_EQUAL(CALL(request, 1), NIFM_RESULT(1111));
  CHECK_EQUAL(CALL(user, 12, OUT(address)), NIFM_RESULT(300));
  CHECK_EQUAL(bind(socket(SOCK_DGRAM), endpoint(OWN_ADDRESS, 1)), -EADDRNOTAVAIL);
  CHECK_EQUAL(get_addr_info("server.test", "80", 0, 0, 0), EAI_NODATA);
  CHECK_OK(CALL(system, 16, WORDS(true)));

  // A profile with an address of its own.
  u8 profile[0x17c];
  CHECK_OK(CALL(user, 5, .receive_list = {SPAN(profile)}));
  CHECK(strcmp((char*)profile + 0xd2, "Atoll") == 0);
  memcpy(profile, "\0\xc0\0\2\x63\xff\xff\xff\0", 9);
  CHECK_OK(CALL(open_object(open_service("nifm:a"), 4), 9, .pointers = {SPAN(profile)}));
  CHECK_EQUAL(bind(socket(SOCK_DGRAM), endpoint(0xc0000263, 1)), 0);
}

int main(void) {
  resolver = open_service("sfdnsres");
  check_resolver();
  check_flight_mode();
  return finish_checks();
}
