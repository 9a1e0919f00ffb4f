// A client of lp2p for C guests.
#pragma once

#include "bsd.h"

typedef struct {
  u8 random[0x10];
  u64 communication_id;
  u8 id[6];
  char name[0x21];
  u8 flag_count, flags[0x40], platform, max_members, gap[2];
  u16 band, channel;
  u8 gap2[2], security, gap3[2], priority, gap4[0x132], key_size;
  char key[0x3f];
} GroupInfo;
_Static_assert(sizeof(GroupInfo) == 0x200);

static const GroupInfo GROUP = {
    .name = "atoll-test", .flag_count = 1, .flags = {1}, .platform = 1, .priority = 90, .key_size = 0x20, .key = "key"};

// Command 0 gives the service, and 8 its monitor.
static inline Handle open_lp2p(u32 command) {
  Handle object;
  require(CALL(open_service("lp2p:app"), command, WORDS(1, 0, 0, 0), .send_process_id = true, .out_handles = &object));
  return object;
}
