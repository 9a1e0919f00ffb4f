// Does what libnx's nxlinkStdio() does.
#include "check.h"

static Handle bsd;

static s32 bsd_call(u32 command, Span in, Span buffer) {
  s32 out[2];
  CHECK_OK(CALL(bsd, command, .in = in, OUT(out), .send = {buffer}, .pointers = {{buffer.data, 0}}));
  CHECK_EQUAL(out[1], 0);
  return out[0];
}

static void send_text(s32 socket, const char* text) {
  const s32 arguments[] = {socket, 0};
  CHECK_EQUAL(bsd_call(10, SPAN(arguments), (Span){text, strlen(text)}), strlen(text));
}

int main(void) {
  const char* const marker = environment.command_line + strlen(environment.command_line) - 16;
  CHECK(!strcmp(marker + 8, "_NXLINK_"));
  u32 host = 0;
  for (int at = 0; at < 8; at++) host = host << 4 | (marker[at] <= '9' ? marker[at] - '0' : marker[at] - 'a' + 10);

  bsd = open_service("bsd:u");
  const size_t size = 0x240000;
  const Handle memory = SVC(CreateTransferMemory, 0, allocate_pages(size), size, PERMISSION_NONE).x[1];
  const u32 config[] = {1, 0x8000, 0x10000, 0x40000, 0x40000, 0x2400, 0xa500, 4, 0, 0, size, 0};
  u64 client;
  CHECK_OK(CALL(bsd, 0, IN(config), OUT(client), .send_process_id = true, .copy_handles = {memory}));
  const s32 kind[] = {2, 1, 0};
  const s32 socket = bsd_call(2, SPAN(kind), (Span){0});
  const u32 address[4] = {__builtin_bswap16(28771) << 16 | 2 << 8 | 16, host};
  CHECK_EQUAL(bsd_call(14, SPAN(socket), SPAN(address)), 0);

  send_text(socket, "one\r\ntw");
  send_text(socket, "o \xc3");
  send_text(socket, "\xa9\nprompt>");
  sleep_ns(2000 * MILLISECOND);
  const int status = finish_checks();
  send_text(socket, "last words");
  return status;
}
