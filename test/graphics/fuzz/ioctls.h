// Ioctls that make sense together, on objects that earlier ones made, with a word or two damaged.
#pragma once

#include "../gpu.h"
#include "damage.h"

enum { POOL_SIZE = 4, ARENA_SIZE = 1 << 20, BIG_PAGE = 0x10000 };

static u8* arena;
static u32 control, spaces[2], channels[POOL_SIZE], handles[POOL_SIZE], submitted_count;
static u64 addresses[POOL_SIZE], reserved;

static bool send(u32 fd, u32 code, u32* words) {
  damage(words, (code >> 16 & 0x3fff) / 4);
  return nv_ioctl(fd, code, words) == 0;
}

#define SEND(fd, code, ...) send(fd, code, memcpy(reply, (u32[16]){__VA_ARGS__}, sizeof reply))
#define WIDE(value) (u32)(u64)(value), (u32)((u64)(value) >> 32)

static u32 reply[16];

static u64 wide_reply(u32 at) { return reply[at] | (u64)reply[at + 1] << 32; }

static void reopen(u32* fd, const char* path) {
  u32 error;
  CALL(nv_session(), 2, IN(*fd), OUT(error));
  if (path) nv_try_open(path, fd);
}

static void renew_object(void) {
  u32* const handle = &ANY(handles);
  SEND(nvmap_fd(), 0xc0180105, *handle);
  if (!SEND(nvmap_fd(), 0xc0080101, ONE_OF(1, PAGE_SIZE, 2 * BIG_PAGE, ARENA_SIZE / 2))) return;
  *handle = reply[1];
  SEND(nvmap_fd(), 0xc0200104, *handle, 0, 0, PAGE_SIZE, 0, 0, WIDE(arena + below(2) * ARENA_SIZE / 2));
}

static void renew_channel(void) {
  u32* const channel = &ANY(channels);
  reopen(channel, "/dev/nvhost-gpu");
  SEND(ANY(spaces), 0x40044101, *channel);
  SEND(*channel, 0xc020481a, 0x800, 1);
  SEND(*channel, 0xc018480c, [4] = true);
  SEND(*channel, 0x40044803, below(20));
}

static void change_space(u32 space) {
  const u32 page = reserved / BIG_PAGE + below(8), fixed = one_in(3);
  switch (below(6)) {
    case 0:
      if (SEND(space, 0xc0184102, 8, BIG_PAGE, below(2) * 2)) reserved = wide_reply(4);
      return;
    case 1:
      return (void)SEND(space, 0xc0104103, WIDE(reserved), 8, BIG_PAGE);
    case 2:
      return (void)SEND(space, 0xc0284114, 0, ANY(handles), below(2), page, 1, 0, 0, 0, page + below(3), 1 + below(2));
    case 3:
      return (void)SEND(space, 0xc0084105, WIDE(ANY(addresses)));
    default:
      if (SEND(space, 0xc0284106, fixed, 0, ANY(handles), [8] = WIDE(fixed * (u64)page * BIG_PAGE))) {
        ANY(addresses) = wide_reply(8);
      }
  }
}

// Most objects start at one half of the arena or the other, so that is where the commands go.
static void submit(void) {
  Gpu writer = {.next = (u32*)arena};
  PUSH(&writer, THREE_D, 0, 0xb197);
  PUSH(&writer, CHANNEL, 4, ADDRESS(addresses[below(POOL_SIZE)] + 0x800), below(3), ONE_OF(1, 2, 2, 2, 4));
  PUSH(&writer, CHANNEL, 0x1c, below(50), below(6) << 8 | !one_in(4));
  if (one_in(8)) {
    const u64 target = ANY(addresses);
    PUSH(&writer, THREE_D, 0x200, ADDRESS(target), 16, 16, 0xd5, 0, 1);
    PUSH(&writer, THREE_D, 0x674, 0x3c);
  }
  const u32 length = writer.next - (u32*)arena;
  memcpy(arena + ARENA_SIZE / 2, arena, length * 4);
  const u64 entry = ANY(addresses) | (u64)length << 42;
  submitted_count +=
      SEND(ANY(channels), 0xc0204808, 0, 0, 1, ONE_OF(0, 2, 2, 3, 0x100), below(6), below(9), WIDE(entry));
}

// None of these waits, since one that is damaged might do so for ever.
static void use_fences(void) {
  const u32 slot = below(3);
  SEND(control, ONE_OF(0xc004001f, 0xc004001f, 0xc0040020, 0xc004001c, 0x40080021, 0x40040015), slot);
  SEND(control, ONE_OF(0xc010001d, 0xc010001e, 0xc0080014), below(6), below(50), -1, slot);
  sleep_ns(below(5 * MILLISECOND));
}

static void some_ioctls(void) {
  if (one_in(100)) reopen(&control, "/dev/nvhost-ctrl");
  if (one_in(100)) reopen(&ANY(spaces), "/dev/nvhost-as-gpu");
  if (one_in(4)) SEND(ANY(spaces), 0x40284109, 1);
  if (one_in(12)) renew_object();
  if (one_in(3)) renew_channel();
  if (one_in(12)) SEND(ANY(channels), ONE_OF(0x480e, 0x480e, 0x480f, 0x4811));
  if (one_in(3)) use_fences();
  change_space(ANY(spaces));
  submit();
}

static void open_files(void) {
  arena = allocate_pages(ARENA_SIZE);
  control = nv_open("/dev/nvhost-ctrl");
  for (u32 index = 0; index < COUNT_OF(spaces); index++) spaces[index] = nv_open("/dev/nvhost-as-gpu");
}

static void close_files(void) {
  for (u32 index = 0; index < POOL_SIZE; index++) reopen(&channels[index], NULL);
}
