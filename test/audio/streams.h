// A client of audout, audin and audrec.
#pragma once

#include "runtime.h"

#define AUDIO(description) RESULT(153, description)

enum { GET_STATE = 0, START = 1, STOP = 2, APPEND = 3, GET_EVENT = 4, GET_RELEASED = 5, CONTAINS = 6 };

typedef struct {
  s16 left, right;
} Sample;

typedef struct {
  Handle session, event;
  struct {
    u32 rate, channels, format, state;
  } format;
  char name[0x100];
} Stream;

static inline void sleep_ms(u64 ms) { SVC(SleepThread, ms * MILLISECOND); }

// The guest's time, in samples.
static inline u64 now(void) { return SVC(GetSystemTick).x[0] / 400; }

static inline Result try_open_stream(Handle manager, const char* name, u32 rate, u32 channels, Stream* stream) {
  const struct {
    u32 rate, channels;
    u64 program;
  } in = {rate, channels, 0};
  return CALL(manager, 1, IN(in), OUT(stream->format), .send = {{name, strlen(name) + 1}},
              .receive = {SPAN(stream->name)}, .send_process_id = true, .copy_handles = {CURRENT_PROCESS},
              .out_handles = &stream->session);
}

static inline Stream open_stream(const char* port, u32 channels) {
  Stream stream;
  require(try_open_stream(open_service(port), "", 48000, channels, &stream));
  stream.event = open_object(stream.session, GET_EVENT);
  return stream;
}

static inline Result append(const Stream* stream, u64 tag, const void* samples, u64 size) {
  const u64 buffer[] = {0, (u64)samples, size, size, 0};
  return CALL(stream->session, APPEND, IN(tag), .send = {SPAN(buffer)});
}

// Appends `count` samples of one level.
static inline Result append_level(const Stream* stream, u64 tag, Sample level, u64 count) {
  Sample* const samples = allocate_pages(count * sizeof(Sample));
  for (u64 index = 0; index < count; index++) samples[index] = level;
  return append(stream, tag, samples, count * sizeof(Sample));
}

// The tag of a released buffer, or 0.
static inline u64 take_released(const Stream* stream) {
  u64 tag = -1;
  u32 count;
  require(CALL(stream->session, GET_RELEASED, OUT(count), .receive = {SPAN(tag)}));
  return tag;
}

static inline void await_event(Handle event) {
  require(SVC(WaitSynchronization, 0, &event, 1, FOREVER).result);
  SVC(ResetSignal, event);
}

static inline u64 await_released(const Stream* stream) {
  u64 tag;
  while (!(tag = take_released(stream))) await_event(stream->event);
  return tag;
}

// For a command that takes nothing and gives a number.
static inline u64 get(Handle session, u32 command, size_t size) {
  u64 value = 0;
  require(CALL(session, command, .out = {&value, size}));
  return value;
}
