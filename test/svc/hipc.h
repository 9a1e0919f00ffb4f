// The server's side of HIPC messages.
#pragma once

#include "runtime.h"

typedef struct {
  u8* data;
  u64 size;
} Buffer;

typedef struct {
  u32 type, receive_list_mode;
  u64 process_id;
  Handle handles[8];
  Buffer pointers[4];
  Buffer buffers[8];  // A, then B, then W
  u32 raw_words;
  u32 raw[16];
  // Of a CMIF request.
  u32 command;
  u64 argument;
} Message;

static inline u32* cmif_payload(u32* raw) { return (u32*)(((u64)raw + 15) & -16ul); }

static inline Message parse_message(u32* at) {
  const u32 counts = *at++, sizes = *at++, special = sizes >> 31 ? *at++ : 0;
  Message message = {.type = counts & 0xffff, .receive_list_mode = sizes >> 10 & 15, .raw_words = sizes & 0x3ff};
  if (special & 1) message.process_id = *at, at += 2;
  for (u32 index = 0; index < (special >> 1 & 15) + (special >> 5 & 15); index++) message.handles[index] = *at++;
  for (u32 index = 0; index < (counts >> 16 & 15); index++, at += 2) {
    const u64 high = (at[0] >> 12 & 15) | (at[0] >> 6 & 7) << 4;
    message.pointers[index] = (Buffer){(u8*)(high << 32 | at[1]), at[0] >> 16};
  }
  for (u32 index = 0; index < (counts >> 20 & 15) + (counts >> 24 & 15) + (counts >> 28); index++, at += 3) {
    const u64 high = at[2] >> 28 | (at[2] >> 2 & 7) << 4;
    message.buffers[index] = (Buffer){(u8*)(high << 32 | at[1]), at[0]};
  }
  memcpy(message.raw, at, sizeof message.raw);
  message.command = cmif_payload(at)[2];
  memcpy(&message.argument, cmif_payload(at) + 4, sizeof message.argument);
  return message;
}

// Readies the thread's buffer for a request, whose pointer data all goes into one place, if any.
static inline void expect_request(Span room) {
  u32* const at = local_region();
  at[0] = 0, at[1] = room.data ? 2 << 10 : 0;
  at[2] = (u64)room.data, at[3] = (u64)room.data >> 32 | room.size << 16;
}

typedef struct {
  Result result;
  u64 value;
  Handle copied, moved;
  Span pointers[2];
} Reply;

static inline void write_cmif_reply(Reply reply) {
  enum { RAW_WORDS = 10, OUT_MAGIC = 0x4f434653 };
  const u32 pointers = !!reply.pointers[0].data + !!reply.pointers[1].data;
  const u32 special = !!reply.copied << 1 | !!reply.moved << 5;
  u32* at = local_region();
  *at++ = pointers << 16;
  *at++ = RAW_WORDS | (u32)(special != 0) << 31;
  if (special) *at++ = special;
  if (reply.copied) *at++ = reply.copied;
  if (reply.moved) *at++ = reply.moved;
  for (u32 index = 0; index < pointers; index++) {
    const u64 address = (u64)reply.pointers[index].data;
    *at++ = index | (address >> 36 & 7) << 6 | (address >> 32 & 15) << 12 | reply.pointers[index].size << 16;
    *at++ = address;
  }
  memcpy(cmif_payload(at), (u32[]){OUT_MAGIC, 0, reply.result, 0, reply.value, reply.value >> 32}, 6 * sizeof(u32));
}

// With nothing to wait for, a reply that went out ends in a time-out.
static inline Result send_reply(Handle session) {
  const Result result = SVC(ReplyAndReceive, 0, 0, 0, session, 0).result;
  return result == RESULT(1, 117) ? 0 : result;
}
