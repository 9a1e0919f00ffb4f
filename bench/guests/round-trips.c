// Makes small calls to a sysmodule. The second batch, between the two lines of output, is the one that is timed.
#include "runtime.h"

enum { GET_PERFORMANCE_MODE = 1, BATCH = 20000 };

int main(void) {
  const Handle apm = open_service("apm");
  for (int batch = 0; batch < 2; batch++) {
    for (u32 index = 0, mode; index < BATCH; index++) require(CALL(apm, GET_PERFORMANCE_MODE, IN(index), OUT(mode)));
    print("%d", BATCH);
  }
  return 0;
}
