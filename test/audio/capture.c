// Records a quarter of a second from the microphone, and plays it while audrec listens.
#include "check.h"
#include "streams.h"

enum { LENGTH = 12000, MARGIN = 480 };

static Sample heard[LENGTH], recorded[LENGTH + MARGIN];

static void record_microphone(void) {
  const Stream in = open_stream("audin:u", 0);
  CHECK(strcmp(in.name, "BuiltInHeadset") == 0);
  CHECK_OK(append(&in, 1, heard, 1000 * sizeof(Sample)));
  CHECK_OK(append(&in, 2, heard + 1000, (LENGTH - 1000) * sizeof(Sample)));
  const float gain = 2;
  CHECK_OK(CALL(in.session, 12, IN(gain)));
  CHECK_OK(CALL(in.session, START));
  const u64 start = now();
  CHECK_EQUAL(await_released(&in), 1);
  CHECK_EQUAL(await_released(&in), 2);
  CHECK(now() - start - (LENGTH - 5) < 20);
}

static Stream start_recorder(void) {
  Stream recorder;
  const u64 in[] = {48000, 0}, tag = 7, buffer[] = {0, 0, (u64)recorded, sizeof recorded, sizeof recorded, 0};
  CHECK_OK(CALL(open_service("audrec:u"), 0, IN(in), OUT(recorder.format), .copy_handles = {CURRENT_PROCESS},
                .out_handles = &recorder.session));
  recorder.event = open_object(recorder.session, GET_EVENT);
  CHECK_OK(CALL(recorder.session, APPEND, IN(tag), .send = {SPAN(buffer)}));
  CHECK_OK(CALL(recorder.session, START));
  return recorder;
}

int main(void) {
  record_microphone();
  const Stream out = open_stream("audout:u", 2);
  const struct {
    float volume;
    u64 program, fade_ns;
  } halve = {0.5, SVC(GetProcessId, 0, CURRENT_PROCESS).x[1], 0};
  CHECK_OK(CALL(open_service("aud:a"), 9, IN(halve)));
  CHECK_OK(append(&out, 1, heard, sizeof heard));
  const Stream recorder = start_recorder();
  CHECK_OK(CALL(out.session, START));

  await_event(recorder.event);
  const u64 tag = 7;
  u64 end_ns;
  CHECK_OK(CALL(recorder.session, 7, IN(tag), OUT(end_ns)));
  CHECK(now() - end_ns * 48 / MILLISECOND < 10);
  CHECK_EQUAL(take_released(&recorder), 7);

  // The file starts with a sample that is not 0.
  int delay = 0, wrong = 0;
  while (delay < MARGIN && recorded[delay].left == 0) delay++;
  for (int index = 0; index < LENGTH; index++) {
    const Sample sample = recorded[delay + index];
    wrong += 2 * sample.left != heard[index].left || 2 * sample.right != heard[index].right;
  }
  CHECK(delay < 10);
  CHECK_EQUAL(wrong, 0);
  return finish_checks();
}
