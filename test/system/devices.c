// What nx.js does not read of hid: the mouse, the keyboard, motion, idle samples, irs. The script is in hid.test.ts.
#include "applet.h"

#define HANDHELD (0x9a00 + 8 * 0x5000)

static u8* map_shared(Handle memory, size_t size) {
  u8* address = reserve_addresses(size);
  require(SVC(MapSharedMemory, memory, address, size, PERMISSION_R).result);
  return address;
}

static const void* latest(const u8* lifo, size_t entry_size) {
  return lifo + 0x20 + ((const volatile u64*)lifo)[2] * entry_size + 8;
}

static void check_irs(void) {
  Handle irs = open_service("irs"), memory;
  u64 user = 0;
  u32 handheld = 0x20, camera[4] = {};
  CHECK_OK(CALL(irs, 302, IN(user), .send_process_id = true));
  CHECK_OK(CALL(irs, 304, IN(user), .send_process_id = true, .out_handles = &memory));
  CHECK_OK(CALL(irs, 311, IN(handheld), OUT(camera[0])));
  CHECK_EQUAL(camera[0], 8);
  CHECK_EQUAL(*(u32*)(map_shared(memory, 0x8000) + 8 * 0xe30), 2);
  CHECK_EQUAL(CALL(irs, 306, IN(camera), .send_process_id = true), RESULT(205, 110));
}

int main(void) {
  Handle hid = open_service("hid"), resource;
  u64 user = 0;
  require(CALL(hid, 0, IN(user), .send_process_id = true, .out_handles = &resource));
  const u8* memory = map_shared(open_object(resource, 0), 0x40000);
  CHECK_OK(CALL(hid, 103, IN(user), .send_process_id = true));

  u32 sensor[4] = {0x022004}, bad_npad[4] = {0x020904}, bad_style[4] = {0x022009};
  CHECK_OK(CALL(hid, 66, IN(sensor), .send_process_id = true));
  CHECK_EQUAL(CALL(hid, 66, IN(bad_npad), .send_process_id = true), RESULT(202, 709));
  CHECK_EQUAL(CALL(hid, 66, IN(bad_style), .send_process_id = true), RESULT(202, 100));

  // Position, movement, wheels, buttons and attributes.
  sleep_until(205);
  CHECK_EQUAL(memcmp(latest(memory + 0x3400, 0x30) + 8, (s32[]){70, 90, -30, 40, -240, 0, 2, 2}, 32), 0);
  sleep_until(222);
  CHECK_EQUAL(memcmp(latest(memory + 0x3400, 0x30) + 8, (s32[]){70, 90, 0, 0, 0, 0, 2, 2}, 32), 0);

  // Acceleration, angular velocity and angle, after a quarter turn.
  sleep_until(1000);
  const u8* motion = latest(memory + HANDHELD + 0x1e60, 0x68);
  CHECK_EQUAL(memcmp(motion + 16, (float[]){0, -1, 0, 0, 0, 0, 0, 0, 0.25f}, 36), 0);
  CHECK(*(u64*)(motion + 8) > 16);

  // Control and Caps Lock; then F5, which is key 62, and Control, which is key 224.
  CHECK_EQUAL(memcmp(latest(memory + 0x3800, 0x38) + 8, (u64[]){0x101, 1ul << 62, 0, 0, 1ul << 32}, 40), 0);

  const u8* pad = memory + HANDHELD + 0x378;
  u64 sampling_number = *(u64*)latest(pad, 0x30);
  sleep_ns(110 * MILLISECOND);
  CHECK(*(u64*)latest(pad, 0x30) > sampling_number);

  check_irs();
  return finish_checks();
}
