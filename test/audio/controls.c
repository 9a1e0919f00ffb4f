// Plays one level, and works every control in turn. playback.test.ts checks what is heard.
#include "check.h"
#include "streams.h"

enum { SPEAKER = 1, TV = 3, GET_PLAYED = 10 };

typedef struct {
  float volume;
  u64 program, fade_ns;
} VolumeChange;

// Sends a command whose input is a list of one type, and lets its effect be heard.
#define SET(session, command, type, ...)      \
  ({                                          \
    const type in[] = {__VA_ARGS__};          \
    CHECK_OK(CALL(session, command, IN(in))); \
    sleep_ms(10);                             \
  })

static void use_audctl(void) {
  const Handle control = open_service("audctl");
  const Handle volume_changed = open_object(control, 10101);
  SET(control, 1, u32, SPEAKER, 13);
  await_event(volume_changed);
  const u32 speaker = SPEAKER, nowhere = 9;
  u32 volume;
  CHECK_OK(CALL(control, 0, IN(speaker), OUT(volume)));
  CHECK_EQUAL(volume, 13);
  CHECK_EQUAL(CALL(control, 0, IN(nowhere), OUT(volume)), AUDIO(1));
  SET(control, 15, u32, TV);
  CHECK_EQUAL(get(control, 32, 4), TV);
  SET(control, 5, u32, true, TV);
  SET(control, 1, u32, SPEAKER, 15);
  SET(control, 15, u32, 0);
  SET(control, 10, u32, SPEAKER, 1);
  SET(control, 10, u32, SPEAKER, 2);
  SET(control, 23, float, 0.25);
  SET(control, 23, float, 1);
}

static void use_codecctl(void) {
  const Handle codec = open_service("codecctl");
  CHECK(get(codec, 12, 1));
  SET(codec, 4, u32, get(codec, 5, 4) - 32);
  SET(codec, 2, u32, 0);
  SET(codec, 4, u32, get(codec, 5, 4));
  SET(codec, 3, u32, 0);
}

static void use_applet_ports(const Stream* out) {
  const u64 program = SVC(GetProcessId, 0, CURRENT_PROCESS).x[1];
  const Handle applet = open_service("aud:a"), debugger = open_service("aud:d");
  SET(applet, 5, VolumeChange, {0, program + 1, 0});
  SET(applet, 5, VolumeChange, {0.75, program, 0});
  SET(debugger, 0, u64, program, 0);
  const u64 played = get(out->session, GET_PLAYED, 8);
  sleep_ms(10);
  CHECK_EQUAL(get(out->session, GET_PLAYED, 8), played);
  SET(applet, 5, VolumeChange, {1, program, 0});
  // Four samples of fade.
  SET(applet, 3, u64, program, 83334);
}

static void use_device(void) {
  const u64 program = 0;
  Handle device;
  CHECK_OK(CALL(open_service("audren:u"), 2, IN(program), .out_handles = &device));
  char name[0x100];
  CHECK_OK(CALL(device, 3, .receive = {SPAN(name)}));
  CHECK(strcmp(name, "AudioBuiltInSpeakerOutput") == 0);
  const float tenth = 0.1;
  CHECK_OK(CALL(device, 1, IN(tenth), .send = {SPAN(name)}));

  // The input script docks the console, and the TV is still muted.
  await_event(open_object(device, 4));
  CHECK_OK(CALL(device, 3, .receive = {SPAN(name)}));
  CHECK(strcmp(name, "AudioTvOutput") == 0);
  sleep_ms(10);
}

int main(void) {
  const Stream out = open_stream("audout:u", 2);
  CHECK_OK(append_level(&out, 1, (Sample){10000, 2000}, 96000));
  CHECK_OK(CALL(out.session, START));
  sleep_ms(10);
  SET(out.session, 12, float, 0.5);
  const float not_a_number = __builtin_nanf("");
  CHECK_EQUAL(CALL(out.session, 12, IN(not_a_number)), AUDIO(2));
  SET(out.session, 12, float, 1);
  use_audctl();
  use_codecctl();
  use_applet_ports(&out);
  use_device();
  return finish_checks();
}
