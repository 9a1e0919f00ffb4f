// A double-buffered screen.
//
//   Display* display = open_display();
//   begin_frame(display);
//   *pixel_at(display, x, y) = RGB(255, 128, 0);
//   end_frame(display);
#pragma once

#include "types.h"

enum { SCREEN_WIDTH = 1280, SCREEN_HEIGHT = 720 };
// A buffer is block-linear, with blocks of 128 rows.
enum { BUFFER_COUNT = 2, BUFFER_SIZE = SCREEN_WIDTH * 4 * 768, BLOCK_HEIGHT_LOG2 = 4 };

#define RGB(red, green, blue) ((u32)(red) | (u32)(green) << 8 | (u32)(blue) << 16 | 0xff000000)

typedef struct {
  Handle service, binder_driver;
  u32 binder;
  // Of all buffers.
  u8* memory;
  u32 nvmap_handle;
  // The buffer that is being drawn.
  u32 slot;
  // These go with each frame. The crop is left, top, right and bottom.
  u32 swap_interval, transform, crop[4];
} Display;

Display* open_display(void);
// Waits for a free buffer, which still holds what was last drawn on it.
void begin_frame(Display* display);
void end_frame(Display* display);

static inline u32* pixel_at(const Display* display, u32 x, u32 y) {
  const u32 block = y / 128 * (SCREEN_WIDTH / 16) + x / 16;
  const u32 within_gob = (x & 8) * 8 + (y & 6) * 8 + (x & 4) * 2 + (y & 1) * 4 + (x & 3);
  return (u32*)(display->memory + display->slot * BUFFER_SIZE) + (block * 16 + y % 128 / 8) * 128 + within_gob;
}

// A transaction of the buffer queue. Gives its status, which follows `out_count` words of the reply.
s32 transact(const Display* display, u32 code, const u32* in, u32 in_count, u32* out, u32 out_count);
