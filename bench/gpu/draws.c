#include "scenes.h"

int main(void) {
  warm_up();
  show(record_draws, 200);
  print("Done");
  return 0;
}
