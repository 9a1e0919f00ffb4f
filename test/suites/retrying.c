// Retries one call without end, and gives up on another without closing its session.
#include "runtime.h"

enum { GET_LANGUAGE_CODE = 0, GET_REGION_CODE = 4 };

int main(void) {
  const Handle settings = open_service("set");
  u64 value;
  while (CALL(settings, GET_LANGUAGE_CODE, OUT(value))) sleep_ns(100 * MILLISECOND);
  if (CALL(settings, GET_REGION_CODE, OUT(value))) return 0;
  return SVC(CloseHandle, settings).result;
}
