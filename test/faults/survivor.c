// Keeps asking settings for the language, and opens it again when its session closes.
#include "runtime.h"

int main(void) {
  Handle settings = open_service("set");
  print("started");
  u64 language;
  Result result;
  while ((result = CALL(settings, 0, OUT(language))) == 0) sleep_ns(MILLISECOND);
  settings = open_service("set");
  require(CALL(settings, 0, OUT(language)));
  print("%x, then %s", result, (char*)&language);
  return 0;
}
