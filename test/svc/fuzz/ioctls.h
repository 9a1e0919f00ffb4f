// Random ioctls, which a random message hardly ever reaches: each needs an open device and a code of its own.
#pragma once

#include "messages.h"

enum { IOCTL_BURST = 500, NV_OPEN = 0, NV_IOCTL = 1, NV_INITIALIZE = 3 };

static u32 open_device(Handle session, const char* path) {
  u32 reply[2] = {};
  CALL(session, NV_OPEN, OUT(reply), .send = {{path, strlen(path) + 1}});
  return reply[0];
}

// The argument goes in and comes back in the same memory.
static void send_ioctl(Handle session, u32 fd, u32 code) {
  const u32 size = code >> 16 & 0x3fff;
  const Buffer argument = {scratch, one_in(4) ? below(size + 64) : size};
  u32* const message = blank_message();
  fill((u32*)argument.data, argument.size);
  message[0] = TYPE_REQUEST | 1 << 20 | 1 << 24, message[1] = 12;
  memcpy(put_buffer(put_buffer(message + 2, argument), argument), (u32[]){IN_MAGIC, 0, NV_IOCTL, 0, fd, code}, 24);
  if (!exchange(session, message) || message[6] != 0 || message[8] != 0) return;
  success_count++;
  const u32 word = ((u32*)argument.data)[below(argument.size / 4)];
  if (word) heard[below(COUNT_OF(heard))] = word;
}

static void fuzz_ioctls(const Plan* plan, u32 count) {
  for (sent_count = success_count = 0; sent_count < count;) {
    const Handle session = open_service("nvdrv:t");
    const u32 size = PAGE_SIZE << 3 * (COUNT_OF(transfer_memories) - 1);
    CHECK_OK(CALL(session, NV_INITIALIZE, IN(size), .copy_handles = {CURRENT_PROCESS, transfer_memories[3]}));
    u32 fds[64] = {};
    for (int turn = 0; turn < IOCTL_BURST; turn++) {
      const Ioctl* const ioctl = &plan->ioctls[below(plan->count.ioctls)];
      u32* const fd = &fds[ioctl->device % COUNT_OF(fds)];
      if (!*fd) heard[below(COUNT_OF(heard))] = *fd = open_device(session, ioctl->path);
      send_ioctl(session, *fd, ioctl->code);
    }
    SUCCEEDS(CloseHandle, session);
  }
  print("%u ioctls, %u succeeded", sent_count, success_count);
}
