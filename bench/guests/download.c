// Reads what a server sends, and then answers with one byte. Arguments: its port, the size, and 1 to use ssl.
#include "../../test/network/ssl.h"

static u8 buffer[1 << 20];

int main(void) {
  const bool is_secure = argument(2);
  const Handle connection = is_secure ? ssl_dial(ssl_context(TLS13), argument(0)) : 0;
  const int fd = is_secure ? -1 : connected_to(LOOPBACK, argument(0));
  if (is_secure) require(ssl_handshake(connection));
  for (s64 left = argument(1), size; left > 0; left -= size) {
    size = is_secure ? ssl_read(connection, buffer, sizeof buffer) : recv(fd, buffer, sizeof buffer, 0);
    if (size <= 0) return 1;
  }
  return (is_secure ? ssl_write(connection, buffer, 1) : send(fd, buffer, 1, 0)) != 1;
}
