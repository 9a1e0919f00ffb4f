#define FORGETFUL
#include "../../examples/counter/counter.c"
