// Draws an atoll from above, and says hello.
#include "display.h"
#include "runtime.h"

typedef struct {
  float red, green, blue;
} Color;

typedef struct {
  float height;
  Color color;
} Band;

// From the open sea up to the palms. Sea level is 0.
static const Band BANDS[] = {
    {-1.60f, {8, 44, 98}},    {-0.80f, {10, 84, 146}},   {-0.42f, {18, 150, 184}},
    {-0.16f, {74, 212, 206}}, {-0.02f, {182, 240, 222}}, {0.00f, {255, 252, 240}},
    {0.07f, {244, 224, 168}}, {0.11f, {98, 170, 82}},    {0.30f, {24, 104, 62}},
};

static float mix(float from, float to, float share) { return from + (to - from) * share; }

static float random_at(int x, int y) {
  u32 hash = x * 374761393u + y * 668265263u;
  hash = (hash ^ hash >> 13) * 1274126177u;
  return (hash ^ hash >> 16) / 4294967296.0f - 0.5f;
}

// Random values on a grid, with smooth slopes between them.
static float noise(float x, float y) {
  const int left = x, top = y;
  const float across = x - left, down = y - top;
  const float share_x = across * across * (3 - 2 * across), share_y = down * down * (3 - 2 * down);
  return mix(mix(random_at(left, top), random_at(left + 1, top), share_x),
             mix(random_at(left, top + 1), random_at(left + 1, top + 1), share_x), share_y);
}

static float height_at(float x, float y) {
  float roughness = 0;
  for (float scale = 1; scale <= 32; scale *= 2) roughness += noise(x * scale / 130 + 7, y * scale / 130) / scale;
  const float across = (x - SCREEN_WIDTH / 2) / 370, down = (y - SCREEN_HEIGHT / 2) / 225;
  const float from_reef = across * across + down * down - 1 + roughness * 0.3f;
  // The lagoon is shallow, and the sea outside falls away.
  const float floor = from_reef < 0 ? -0.45f : -1.6f, steepness = from_reef < 0 ? 9 : 2.2f;
  return mix(floor, 0.12f, 1 / (1 + from_reef * from_reef * steepness)) + roughness * 0.2f;
}

static u32 color_at(float height) {
  u32 band = 1;
  while (band < COUNT_OF(BANDS) - 1 && BANDS[band].height < height) band++;
  const Band low = BANDS[band - 1], high = BANDS[band];
  float share = (height - low.height) / (high.height - low.height);
  share = share < 0 ? 0 : share > 1 ? 1 : share;
  return RGB(mix(low.color.red, high.color.red, share), mix(low.color.green, high.color.green, share),
             mix(low.color.blue, high.color.blue, share));
}

int main(void) {
  Display* display = open_display();
  begin_frame(display);
  for (int y = 0; y < SCREEN_HEIGHT; y++) {
    for (int x = 0; x < SCREEN_WIDTH; x++) *pixel_at(display, x, y) = color_at(height_at(x, y));
  }
  end_frame(display);
  print("Hello from Atoll!");
  return 0;
}
