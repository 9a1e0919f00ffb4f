// Transactions of the buffer queue, in any order, on buffers of any shape, in parcels that may be damaged.
#pragma once

#include "display.h"
#include "ioctls.h"

enum { DEQUEUE = 3, DETACH = 4, QUEUE = 7, CANCEL = 8, CONNECT = 10, DISCONNECT = 11, SET_BUFFER = 14, API_CPU = 2 };

static u32 queued_count;

static s32 send_parcel(const Display* display, u32 code, u32* words, u32 count, u32 out_count) {
  damage(words, count);
  return transact(display, code, words, one_in(20) ? below(count) : count, reply, out_count);
}

static void set_buffer(const Display* display, u32 slot) {
  const u32 width = 1 + below(300), height = 1 + below(300), object = one_in(3) ? ANY(handles) : display->nvmap_handle;
  const u32 format = ONE_OF(0x532120, 0x0a881918, 0x0a881210), pitch = width * 4 + below(2) * below(99);
  u32 plane[] = {width, height, format, 0, ONE_OF(1, 3), pitch, 0, below(PAGE_SIZE), 0, below(6)};
  u32 words[95] = {slot, true, 91 * 4, 0, 0x47424652, [15] = object};
  damage(plane, COUNT_OF(plane));
  memcpy(words + 27, plane, sizeof plane);
  send_parcel(display, SET_BUFFER, words, COUNT_OF(words), 0);
}

// A header and a name that are wrong.
static void send_raw(const Display* display) {
  u32 parcel[40] = {sizeof parcel - 16, 16, 0, 0, 0x100, 34}, answer[16];
  for (int turn = 0; turn < 6; turn++) damage(parcel, 6);
  const u32 header[] = {display->binder, ONE_OF(QUEUE, SET_BUFFER, 9, wild_number() | 16), 0};
  CALL(display->binder_driver, 0, IN(header), .send = {{parcel, below(sizeof parcel + 1)}},
       .receive = {{answer, below(sizeof answer)}});
}

static void some_parcels(const Display* display) {
  if (one_in(3)) set_buffer(display, below(4));
  if (one_in(5)) send_raw(display);
  if (one_in(50)) send_parcel(display, DISCONNECT, (u32[]){API_CPU}, 1, 0);
  if (one_in(5)) send_parcel(display, CONNECT, (u32[]){0, API_CPU, 0}, 3, 4);
  if (one_in(5)) send_parcel(display, ONE_OF(DETACH, CANCEL, CANCEL), (u32[]){below(4)}, 1, 0);
  // Undamaged, since it would otherwise wait for a buffer that may never come.
  transact(display, DEQUEUE, (u32[]){true}, 1, reply, 13);
  u32 frame[24] = {reply[0], 21 * 4, [11] = below(8), [14] = below(3)};
  for (int edge = 0; edge < 4 && one_in(2); edge++) frame[9 - edge] = below(100);
  queued_count += send_parcel(display, QUEUE, frame, COUNT_OF(frame), 4) == 0;
}
