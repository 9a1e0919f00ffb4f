// Sleeps for a day, as libnx does once it has asked am to end an NSO. With an argument, it does ask.
#include "applet.h"

int main(void) {
  Handle self = open_object(open_proxy(), 1);
  if (environment.command_line[strlen(environment.command_line) - 1] == '!') CALL(self, 0);
  sleep_until(24 * 3600 * 1000);
  return 1;
}
