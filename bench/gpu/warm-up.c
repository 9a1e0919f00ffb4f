#include "scenes.h"

int main(void) {
  warm_up();
  print("Done");
  return 0;
}
