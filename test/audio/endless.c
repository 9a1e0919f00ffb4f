// Streams a saw of 480 Hz through two buffers of a quarter of a second, for ever.
#include "streams.h"

enum { LENGTH = 12007, PERIOD = 100 };

int main(void) {
  static Sample buffers[2][LENGTH];
  const Stream out = open_stream("audout:u", 2);
  require(CALL(out.session, START));
  for (u64 count = 0, phase = 0;; count++) {
    if (count >= 2) await_released(&out);
    Sample* const samples = buffers[count % 2];
    for (int index = 0; index < LENGTH; index++, phase = (phase + 1) % PERIOD) {
      samples[index] = (Sample){100 * (phase + 1), -100 * (phase + 1)};
    }
    require(append(&out, count + 1, samples, sizeof buffers[0]));
  }
}
