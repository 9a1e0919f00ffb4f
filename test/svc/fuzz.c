// Makes as many random SVCs, and sends as many random messages, as /plan.bin says.
#include "card-file.h"
#include "fuzz/ioctls.h"
#include "fuzz/messages.h"
#include "fuzz/svcs.h"

int main(void) {
  if (ran_as_child()) return 0;
  seed_random();
  const Plan plan = parse_plan((const Counts*)read_card_file("/plan.bin").data);
  fuzz_svcs(&plan);
  fuzz_messages(&plan);
  fuzz_ioctls(&plan, plan.count.ioctl_calls);
  return finish_checks();
}
