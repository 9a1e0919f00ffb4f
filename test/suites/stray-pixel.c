#define STRAY_PIXEL
#include "../../examples/counter/counter.c"
