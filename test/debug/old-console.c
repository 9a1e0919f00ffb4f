// Draws as libnx's console of 2018 did: upside down, in 32-bit colour, with small glyphs. The font is made up here.
#include "display.h"
#include "runtime.h"

enum { FLIP_VERTICALLY = 2, GLYPH_SIZE = 8 };

static u8 font[256][GLYPH_SIZE];
struct {
  const void* glyphs;
  u16 first_code, glyph_count;
  void* buffer;
  int cursors[4], columns, rows;
} console = {font, 0, 256, NULL, {0}, 0, 0};

static void draw(Display* display, int row, const char* text, u32 ink, u32 paper) {
  const int cell = SCREEN_WIDTH / console.columns, scale = cell / GLYPH_SIZE;
  for (int x = 0; text[x / cell]; x++) {
    for (int y = 0; y < cell; y++) {
      const bool is_ink = font[(u8)text[x / cell]][y / scale] & 0x80 >> x % cell / scale;
      *pixel_at(display, x, SCREEN_HEIGHT - 1 - row * cell - y) = is_ink ? ink : paper;
    }
  }
}

int main(void) {
  console.columns = environment.command_line[strlen(environment.command_line) - 1] == '2' ? 80 : 160;
  for (int code = '!'; code < 256; code++) {
    for (int y = 0; y < GLYPH_SIZE; y++) font[code][y] = y == GLYPH_SIZE / 2 ? 0x18 : code * (2 * y + 1);
  }
  Display* const display = open_display();
  display->transform = FLIP_VERTICALLY;
  for (int frame = 0; frame < 7; frame++) {
    begin_frame(display);
    draw(display, 0, "Title \xc9\xcd\xbb", RGB(255, 255, 0), RGB(0, 0, 128));
    draw(display, 2, frame < 4 ? "lives: 3" : "lives: 2", RGB(0, 0, 0), RGB(192, 192, 192));
    // The last frame is a picture, with the text still in a corner.
    for (int y = 100; frame == 6 && y < 500; y++) {
      for (int x = 0; x < 600; x++) *pixel_at(display, x, y) = RGB(x & 255, y & 255, 0);
    }
    end_frame(display);
  }
  return 0;
}
