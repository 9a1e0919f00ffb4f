// A client of audren, whose voices all loop one mono buffer into both speakers.
#pragma once

#include "streams.h"

enum { VOICES = 24, POOLS = 4 * VOICES, REV4 = 0x34564552 };
enum { RENDERER_UPDATE = 4, RENDERER_START = 5, RENDERER_STOP = 6, RENDERER_EVENT = 7 };

typedef struct {
  u32 rate, frame_length, mix_buffers, submixes, voices, sinks, effects, performance, flags, splitters, unused[2];
  u32 revision;
} Parameters;

static const Parameters PARAMETERS = {48000, 240, 2, 0, VOICES, 1, .revision = REV4};

// clang-format off
static struct {
  struct { u32 revision, behaviour, pools, voices, channels, effects, mixes, sinks, performance, unused[6], total; } header;
  u32 behaviour[4];
  struct { u64 address, size; u32 state, unused[3]; } pools[POOLS];
  struct { u32 id; float volumes[24]; u32 is_used, unused[2]; } channels[VOICES];
  struct {
    u32 id, node; u8 is_new, is_used, state, format; u32 rate, priority, order, channels; float pitch, volume;
    u8 biquads[24]; u32 buffer_count, head; u64 coefficients[2]; u32 mix, splitter;
    struct { u64 address, size; u32 start, end; u8 is_looping, is_last, was_sent; u64 unused[3]; } buffers[4];
    u32 channel_ids[6], unused[6];
  } voices[VOICES];
  struct { float volume; u32 rate, buffer_count, is_used, unused[5]; float volumes[24][24]; u32 destination, tail[2]; } mix;
  struct { u8 type, is_used, unused[30], name[256]; u32 input_count; u8 inputs[6], tail[22]; } sink;
  u32 performance[4];
} input;

static struct {
  u32 header[16];
  struct { u32 state, unused[3]; } pools[POOLS];
  struct { u64 played; u32 consumed, drops; } voices[VOICES];
  u8 sink[0x20], performance[0x10];
  struct { u64 result, address; } errors[10];
  u32 error_count, unused[3];
} output;
// clang-format on

// `shortfall` is taken off the size of the work buffer.
static inline Result try_open_renderer(const Parameters* parameters, u64 shortfall, Handle* renderer) {
  const Handle manager = open_service("audren:u");
  struct {
    Parameters parameters;
    u64 size, program;
  } in = {*parameters, 0, 0};
  const Result result = CALL(manager, 1, IN(*parameters), OUT(in.size));
  if (result) return result;
  in.size -= shortfall;
  const Handle memory = SVC(CreateTransferMemory, 0, allocate_pages(in.size), in.size, PERMISSION_NONE).x[1];
  return CALL(manager, 0, IN(in), .send_process_id = true, .copy_handles = {memory, CURRENT_PROCESS},
              .out_handles = renderer);
}

static inline void set_up(void* pool, u64 size) {
  input.header = (typeof(input.header)){REV4,
                                        16,
                                        sizeof input.pools,
                                        sizeof input.voices,
                                        sizeof input.channels,
                                        0,
                                        sizeof input.mix,
                                        sizeof input.sink,
                                        16,
                                        .total = sizeof input};
  input.behaviour[0] = REV4;
  input.pools[0] = (typeof(input.pools[0])){(u64)pool, size, .state = 4};
  input.mix = (typeof(input.mix)){1, 48000, 2, true, .destination = 0x7fffffff};
  input.sink = (typeof(input.sink)){1, true, .input_count = 2, .inputs = {0, 1}};
}

static inline void add_voice(u32 id, const s16* samples, u32 length, u32 rate, float volume) {
  input.channels[id] = (typeof(input.channels[0])){id, {1, 1}, .is_used = true};
  input.voices[id] =
      (typeof(input.voices[0])){id, 0, true, true, 0, 2, rate, .channels = 1, 1, volume, .channel_ids = {id}};
  for (int slot = 1; slot < 4; slot++) input.voices[id].buffers[slot].was_sent = true;
  input.voices[id].buffers[0] =
      (typeof(input.voices[0].buffers[0])){(u64)samples, 2 * length, 0, length, .is_looping = true};
}

static inline Result update(Handle renderer) {
  const Result result = CALL(renderer, RENDERER_UPDATE, .send = {SPAN(input)}, .receive = {SPAN(output), {&output, 0}});
  if (result) return result;
  if (output.pools[0].state) input.pools[0].state = output.pools[0].state;
  for (int id = 0; id < VOICES; id++) {
    input.voices[id].is_new = false;
    input.voices[id].buffers[0].was_sent = true;
  }
  return 0;
}
