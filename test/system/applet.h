// What the guests of this folder need of am.
#pragma once

#include "check.h"

static inline Handle open_proxy(void) {
  u64 reserved = 0;
  Handle proxy;
  require(CALL(open_service("appletOE"), 0, IN(reserved), .send_process_id = true, .copy_handles = {CURRENT_PROCESS},
               .out_handles = &proxy));
  return proxy;
}

static inline void sleep_until(s64 ms) { sleep_ns(ms * MILLISECOND - (s64)now_ns()); }
