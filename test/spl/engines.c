// spl's AES engines and shared data, which belong to sessions and have an event.
#include "check.h"

enum { LOAD_KEY = 3, GENERATE_KEY = 4, LOCK = 21, UNLOCK = 22, GET_EVENT = 23, SET_SHARED = 24, GET_SHARED = 25 };

static bool is_signalled(Handle event) { return SVC(WaitSynchronization, 0, &event, 1, 0).result == 0; }

static void check_engines(void) {
  const Handle first = open_service("spl:mig"), second = open_service("spl:ssl");
  const Handle available = open_object(second, GET_EVENT);
  u32 engine;
  for (u32 expected = 0; expected < 4; expected++) {
    CHECK_OK(CALL(first, LOCK, OUT(engine)));
    CHECK_EQUAL(engine, expected);
  }
  CHECK_EQUAL(CALL(second, LOCK, OUT(engine)), 0xD01A);
  CHECK(!is_signalled(available));
  u32 keys_and_engine[9] = {[8] = 2};
  CHECK_EQUAL(CALL(first, GENERATE_KEY, IN(keys_and_engine)), 0xD01A);
  CHECK_EQUAL(CALL(second, LOAD_KEY, IN(keys_and_engine)), 0xD21A);
  CHECK_OK(CALL(first, LOAD_KEY, IN(keys_and_engine)));

  engine = 4;
  CHECK_EQUAL(CALL(first, UNLOCK, IN(engine)), 0xD21A);
  engine = 2;
  CHECK_EQUAL(CALL(second, UNLOCK, IN(engine)), 0xD21A);
  CHECK_OK(CALL(first, UNLOCK, IN(engine)));
  CHECK_EQUAL(CALL(first, UNLOCK, IN(engine)), 0xD21A);
  CHECK(is_signalled(available));
  CHECK_OK(CALL(second, LOCK, OUT(engine)));
  CHECK_EQUAL(engine, 2);

  CHECK_EQUAL(CALL(second, LOCK, OUT(engine)), 0xD01A);
  SVC(CloseHandle, first);
  CHECK_OK(SVC(WaitSynchronization, 0, &available, 1, MILLISECOND).result);
  for (int left = 0; left < 3; left++) CHECK_OK(CALL(second, LOCK, OUT(engine)));
}

static void check_shared_data(void) {
  const Handle writer = open_service("spl:"), reader = open_service("spl:fs");
  const u32 written = 0x12345678;
  u32 read;
  CHECK_EQUAL(CALL(reader, GET_SHARED, OUT(read)), 0xD61A);
  CHECK_OK(CALL(writer, SET_SHARED, IN(written)));
  CHECK_EQUAL(CALL(writer, SET_SHARED, IN(written)), 0xD41A);
  CHECK_OK(CALL(reader, GET_SHARED, OUT(read)));
  CHECK_EQUAL(read, written);
  CHECK_EQUAL(CALL(reader, GET_SHARED, OUT(read)), 0xD61A);
}

int main(void) {
  check_engines();
  check_shared_data();
  u8 random[8];
  CHECK_OK(CALL(open_service("csrng"), 0, .receive = {SPAN(random)}));
  print("random %lx", *(u64*)random);
  return finish_checks();
}
