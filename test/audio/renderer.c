// The renderer as a session: opening, frames, suspension. renderer-client.ts is for tests of the sound.
#include "renderer.h"

#include "check.h"

static void check_opening(void) {
  Handle renderer;
  Parameters parameters = PARAMETERS;
  CHECK_EQUAL(try_open_renderer(&parameters, PAGE_SIZE, &renderer), AUDIO(4));
  parameters.rate = 44100;
  CHECK_EQUAL(try_open_renderer(&parameters, 0, &renderer), AUDIO(3));
  parameters = PARAMETERS;
  parameters.voices = -1;
  CHECK_EQUAL(try_open_renderer(&parameters, 0, &renderer), AUDIO(2));
  parameters = PARAMETERS;
  parameters.splitters = 1;
  CHECK_EQUAL(try_open_renderer(&parameters, 0, &renderer), AUDIO(513));
}

// It renders only when told to, and not to the speakers.
static void check_manual_execution(s16* samples) {
  Handle renderer;
  Parameters parameters = PARAMETERS;
  parameters.flags = 1 << 24;
  CHECK_OK(try_open_renderer(&parameters, 0, &renderer));
  set_up(samples, PAGE_SIZE);
  add_voice(0, samples, 100, 48000, 0.1);
  CHECK_OK(update(renderer));
  CHECK_EQUAL(CALL(renderer, 11), AUDIO(514));
  CHECK_OK(CALL(renderer, RENDERER_START));
  for (int frame = 0; frame < 3; frame++) CHECK_OK(CALL(renderer, 11));
  sleep_ms(50);
  CHECK_OK(update(renderer));
  CHECK_EQUAL(output.voices[0].played, 720);
  SVC(CloseHandle, renderer);
}

static void check_suspension(Handle renderer, Handle frame_event) {
  const u64 program[] = {SVC(GetProcessId, 0, CURRENT_PROCESS).x[1], 0};
  const Handle applet = open_service("aud:a");
  CHECK_OK(CALL(applet, 2, IN(program)));
  SVC(ResetSignal, frame_event);
  CHECK_EQUAL(SVC(WaitSynchronization, 0, &frame_event, 1, 20 * MILLISECOND).result, RESULT(1, 117));
  CHECK_OK(CALL(applet, 3, IN(program)));
  await_event(frame_event);
  CHECK_OK(update(renderer));
}

int main(void) {
  s16* const samples = allocate_pages(PAGE_SIZE);
  for (int index = 0; index < 100; index++) samples[index] = 5000;
  check_opening();
  check_manual_execution(samples);

  Handle renderer;
  CHECK_OK(try_open_renderer(&PARAMETERS, 0, &renderer));
  const Handle frame_event = open_object(renderer, RENDERER_EVENT);
  set_up(samples, PAGE_SIZE);
  add_voice(0, samples, 100, 48000, 1);
  add_voice(1, samples + PAGE_SIZE, 100, 48000, 1);
  input.header.voices--;
  CHECK_EQUAL(update(renderer), AUDIO(41));
  input.header.voices++;
  CHECK_OK(update(renderer));
  CHECK(output.error_count == 1 && output.errors[0].result == AUDIO(42));
  CHECK_EQUAL(output.errors[0].address, samples + PAGE_SIZE);

  CHECK_OK(CALL(renderer, RENDERER_START));
  const u64 start = now();
  for (int frame = 0; frame < 10; frame++) await_event(frame_event);
  CHECK(now() - start - 2395 < 20);
  // A frame is rendered as it starts, and a loop is read anew each time round.
  CHECK_OK(update(renderer));
  CHECK_EQUAL(output.voices[0].played, 11 * 240);
  for (int index = 0; index < 100; index++) samples[index] = 7000;
  sleep_ms(1000);
  CHECK_OK(update(renderer));
  CHECK_EQUAL(output.voices[0].played, 211 * 240);
  check_suspension(renderer, frame_event);
  CHECK_OK(CALL(renderer, RENDERER_STOP));
  return finish_checks();
}
