// Plays 24 voices, each at a rate of its own. Its arguments: for how many seconds, and how often in
// a second it updates the renderer.
#include "renderer.h"

enum { LENGTH = 22050 };

// Counts from the last, which is 0.
static u64 argument(int from_end) {
  const char* at = environment.command_line + strlen(environment.command_line);
  for (; from_end >= 0; from_end--)
    while (*--at != ' ') continue;
  u64 value = 0;
  while (*++at >= '0') value = 10 * value + (*at - '0');
  return value;
}

int main(void) {
  const u64 size = (VOICES * LENGTH * sizeof(s16) + PAGE_SIZE - 1) & -PAGE_SIZE;
  s16* const samples = allocate_pages(size);
  for (int index = 0; index < VOICES * LENGTH; index++) samples[index] = index % 50 * 400 - 10000;

  Handle renderer;
  require(try_open_renderer(&PARAMETERS, 0, &renderer));
  set_up(samples, size);
  for (int id = 0; id < VOICES; id++) add_voice(id, samples + id * LENGTH, LENGTH, 22050 + 1000 * id, 1.0 / VOICES);
  require(CALL(renderer, RENDERER_START));
  for (u64 left = argument(1) * argument(0); left > 0; left--) {
    require(update(renderer));
    SVC(SleepThread, 1000 * MILLISECOND / argument(0));
  }
  return output.voices[VOICES - 1].played == 0;
}
