// An NRO for ro.c to load. It uses each of its segments.
#include "runtime.h"

static const volatile int factor = 6;
static volatile int term = 7, calls;

int main(void) { return factor * term++ + 1000 * ++calls; }
