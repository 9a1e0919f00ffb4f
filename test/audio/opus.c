// Checks hwopus's refusals, and decodes the jobs in sdmc:/jobs into sdmc:/pcm. opus.test.ts writes the one and checks
// the other.
#include "check.h"

#define CODEC(description) RESULT(111, description)

typedef struct {
  u32 rate, channels, streams, stereo_streams, uses_large_frames, padding;
  u8 mapping[0x100];
} Parameters;

// Its packets follow, each with hwopus's header.
typedef struct {
  Parameters parameters;
  u32 open_command, decode_command, packet_count;
  // The decoder is reset before this packet.
  u32 reset_at;
} Job;

typedef struct {
  u32 consumed, samples;
  u64 time;
} Decoded;

static Handle manager;

static Result open_decoder(const Parameters* parameters, u32 command, u32 shortfall, Handle* decoder) {
  const bool is_multistream = command == 2 || command == 6, is_extended = command >= 4;
  Parameters sent = *parameters;
  if (command == 2) memmove(&sent.uses_large_frames, sent.mapping, sizeof sent.mapping);
  const Span pointer = {is_multistream ? &sent : NULL, is_extended ? 0x118 : 0x110};
  u32 in[5] = {sent.rate, sent.channels, sent.uses_large_frames};
  const u32 words = is_multistream ? 0 : is_extended ? 4 : 2;

  u32 size;
  const Result result = CALL(manager, command + 1, .in = {in, 4 * words}, OUT(size), .pointers = {pointer});
  if (result) return result;
  in[words] = size - shortfall;
  size = (size + PAGE_SIZE - 1) & -PAGE_SIZE;
  const Handle memory = SVC(CreateTransferMemory, 0, allocate_pages(size), size, PERMISSION_NONE).x[1];
  return CALL(manager, command, .in = {in, 4 * words + 4}, .pointers = {pointer}, .copy_handles = {memory},
              .out_handles = decoder);
}

static Result decode(Handle decoder, u32 command, bool reset, Span input, Span pcm, Decoded* decoded) {
  return CALL(decoder, command, IN(reset), OUT(*decoded), .send = {input}, .receive = {pcm});
}

static void check_refusals(void) {
  Handle decoder;
  CHECK_EQUAL(open_decoder(&(Parameters){.rate = 44100, 2}, 0, 0, &decoder), CODEC(1001));
  CHECK_EQUAL(open_decoder(&(Parameters){.rate = 48000, 3}, 0, 0, &decoder), CODEC(1002));
  CHECK_EQUAL(open_decoder(&(Parameters){.rate = 48000, 2, 2, 1}, 2, 0, &decoder), CODEC(1000));
  CHECK_EQUAL(open_decoder(&(Parameters){48000, 2, 1, 1, .mapping = {0, 2}}, 2, 0, &decoder), CODEC(2));
  CHECK_EQUAL(open_decoder(&(Parameters){.rate = 48000, 2}, 0, 1, &decoder), CODEC(3));
  CHECK_OK(open_decoder(&(Parameters){.rate = 48000, 2}, 0, 0, &decoder));

  // 20 ms of silence; a frame count of 0; three frames, which make 60 ms; a size past the end.
  static const u8 silence[] = {0, 0, 0, 3, 0, 0, 0, 0, 0xfc, 0xff, 0xfe}, corrupt[] = {0, 0, 0, 2, 0, 0, 0, 0, 0xff, 0};
  static const u8 lengthy[] = {0, 0, 0, 2, 0, 0, 0, 0, 0xff, 3}, cut[] = {0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0, 0xfc};
  static s16 pcm[2 * 5760];
  Decoded decoded;
  CHECK_EQUAL(decode(decoder, 8, false, (Span){silence, 8}, SPAN(pcm), &decoded), CODEC(8));
  CHECK_EQUAL(decode(decoder, 8, false, SPAN(cut), SPAN(pcm), &decoded), CODEC(3));
  CHECK_EQUAL(decode(decoder, 8, false, SPAN(corrupt), SPAN(pcm), &decoded), CODEC(17));
  CHECK_EQUAL(decode(decoder, 8, false, SPAN(lengthy), SPAN(pcm), &decoded), CODEC(3));
  CHECK_EQUAL(decode(decoder, 8, false, SPAN(silence), (Span){pcm, 4 * 960 - 1}, &decoded), CODEC(3));
  CHECK_EQUAL(decode(decoder, 8, false, SPAN(silence), (Span){pcm, 0}, &decoded), CODEC(3));
  CHECK_OK(decode(decoder, 8, false, SPAN(silence), (Span){pcm, 4 * 960}, &decoded));
  CHECK_EQUAL(decoded.samples, 960);
  SVC(CloseHandle, decoder);
}

static Handle open_file(Handle card, const char* name, u32 mode) {
  static char path[0x301];
  memcpy(path, name, strlen(name) + 1);
  Handle file;
  require(CALL(card, 8, IN(mode), .pointers = {SPAN(path)}, .out_handles = &file));
  return file;
}

int main(void) {
  manager = open_service("hwopus");
  check_refusals();

  enum { ROOM = 4 << 20, READ = 1, WRITE_AND_APPEND = 6 };
  const Handle card = open_object(open_service("fsp-srv"), 18);
  u8 *const jobs = allocate_pages(ROOM), *const pcm = allocate_pages(ROOM);
  u64 size, used = 0, range[] = {0, 0, ROOM};
  require(CALL(open_file(card, "/jobs", READ), 0, IN(range), OUT(size), .receive = {{jobs, ROOM}}));

  for (const u8* at = jobs; at < jobs + size;) {
    Job job;
    memcpy(&job, at, sizeof job);
    at += sizeof job;
    Handle decoder;
    require(open_decoder(&job.parameters, job.open_command, 0, &decoder));
    for (u32 packet = 0; packet < job.packet_count; packet++) {
      // The input runs on past the packet, so the guest finds the next only by what hwopus says that it consumed.
      Decoded decoded;
      require(decode(decoder, job.decode_command, packet == job.reset_at, (Span){at, 0x2000},
                     (Span){pcm + used, 0x20000}, &decoded));
      at += decoded.consumed;
      used += decoded.samples * job.parameters.channels * sizeof(s16);
    }
    SVC(CloseHandle, decoder);
  }
  range[2] = used;
  require(CALL(open_file(card, "/pcm", WRITE_AND_APPEND), 1, IN(range), .send = {{pcm, used}}));
  return finish_checks();
}
