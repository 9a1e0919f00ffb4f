#include "runtime.h"

int main(void) { return SVC(Break, 1, "\x01\x02\x03\x04\x05\xff", 6).result; }
