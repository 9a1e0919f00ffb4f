// Plays a level, has the sysmodule crash by an injected fault, and plays another.
#include "check.h"
#include "streams.h"

static Stream play(s16 level) {
  const Stream out = open_stream("audout:u", 2);
  CHECK_OK(append_level(&out, 1, (Sample){level, level}, 480));
  CHECK_OK(CALL(out.session, START));
  await_released(&out);
  return out;
}

int main(void) {
  CHECK_EQUAL(CALL(play(1).session, GET_STATE), RESULT(1, 123));
  sleep_ms(10);
  play(2);
  return finish_checks();
}
