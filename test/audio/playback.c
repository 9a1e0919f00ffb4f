// audout's queue. playback.test.ts checks what is heard.
#include "check.h"
#include "streams.h"

enum { GET_COUNT = 9, GET_PLAYED = 10, FLUSH = 11 };

static bool contains(const Stream* stream, u64 tag) {
  bool is_contained;
  require(CALL(stream->session, CONTAINS, IN(tag), OUT(is_contained)));
  return is_contained;
}

static void check_opening(void) {
  const Handle manager = open_service("audout:u");
  Stream streams[13];
  CHECK_EQUAL(try_open_stream(manager, "Tuba", 0, 0, streams), AUDIO(1));
  CHECK_EQUAL(try_open_stream(manager, "", 44100, 2, streams), AUDIO(3));
  CHECK_EQUAL(try_open_stream(manager, "", 0, 3, streams), AUDIO(10));
  for (int index = 0; index < 12; index++) CHECK_OK(try_open_stream(manager, "DeviceOut", 0, 1, &streams[index]));
  CHECK_EQUAL(try_open_stream(manager, "", 0, 0, &streams[12]), AUDIO(5));
  CHECK(memcmp(&streams[0].format, (u32[]){48000, 2, 2, 1}, 16) == 0);
  CHECK(strcmp(streams[0].name, "DeviceOut") == 0);

  static Sample sample;
  CHECK_EQUAL(append(streams, 1, (void*)0x1000, 0x1000), AUDIO(42));
  CHECK_EQUAL(append(streams, 1, &sample, -1ul), AUDIO(42));
  for (int index = 0; index < 32; index++) CHECK_OK(append(streams, 1, &sample, sizeof sample));
  CHECK_EQUAL(append(streams, 1, &sample, sizeof sample), AUDIO(8));
  for (int index = 0; index < 12; index++) SVC(CloseHandle, streams[index].session);
}

static void check_queue(const Stream* out) {
  CHECK_OK(append_level(out, 11, (Sample){1, -1}, 1000));
  CHECK_OK(append(out, 12, NULL, 0));
  CHECK_OK(append_level(out, 13, (Sample){2, -2}, 777));
  CHECK_OK(append_level(out, 14, (Sample){3, -3}, 12345));
  CHECK_EQUAL(get(out->session, GET_COUNT, 4), 4);
  CHECK_OK(CALL(out->session, START));
  const u64 start = now();
  print("started at %lu", start);
  CHECK_EQUAL(CALL(out->session, START), AUDIO(2));
  CHECK_EQUAL(get(out->session, GET_STATE, 4), 0);
  CHECK_EQUAL(take_released(out), 0);

  CHECK_EQUAL(await_released(out), 11);
  CHECK(now() - start - 995 < 20);
  CHECK(!contains(out, 11) && contains(out, 13));
  CHECK_EQUAL(await_released(out), 12);
  sleep_ms(50);
  CHECK(get(out->session, GET_PLAYED, 8) - 3400 < 50);
  CHECK_EQUAL(await_released(out), 13);

  CHECK_OK(append_level(out, 15, (Sample){99, 99}, 100));
  CHECK(get(out->session, FLUSH, 1));
  CHECK_EQUAL(take_released(out), 15);
  CHECK_EQUAL(await_released(out), 14);
  CHECK_EQUAL(get(out->session, GET_PLAYED, 8), 1000 + 777 + 12345);
}

static void underrun_and_stop(const Stream* out) {
  sleep_ms(10);
  CHECK_OK(append_level(out, 16, (Sample){4, -4}, 48000));
  sleep_ms(20);
  CHECK_OK(CALL(out->session, STOP));
  CHECK_EQUAL(take_released(out), 16);
  CHECK_EQUAL(get(out->session, GET_STATE, 4), 1);
}

static void play_two_at_once(const Stream* out) {
  static s16 surround[960][6];
  for (int index = 0; index < 960; index++) memcpy(surround[index], (s16[]){1, 2, 1000, 0, 0, 10000}, 12);
  const Stream other = open_stream("audout:u", 6);
  CHECK_OK(append(&other, 21, surround, sizeof surround));
  CHECK_OK(append_level(out, 17, (Sample){100, 100}, 4800));
  CHECK_OK(CALL(out->session, START));
  sleep_ms(10);
  CHECK_OK(CALL(other.session, START));
  CHECK_EQUAL(await_released(out), 17);
}

int main(void) {
  check_opening();
  const Stream out = open_stream("audout:u", 2);
  check_queue(&out);
  underrun_and_stop(&out);
  play_two_at_once(&out);
  return finish_checks();
}
