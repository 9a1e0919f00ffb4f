// Random use of nvdrv and vi. Afterwards the GPU must still work, and nvdrv must give back all the memory.
#include "check.h"
#include "parcels.h"

enum { TURNS = 400, DEVICE_SHARED = 4 };

// The last word of the command line.
static u32 scale(void) {
  u32 value = 0;
  for (const char* at = environment.command_line; *at; at++)
    value = *at >= '0' && *at <= '9' ? value * 10 + *at - '0' : 0;
  return value;
}

static void check_new_channel(void) {
  Gpu gpu = gpu_open();
  u64 address;
  volatile u32* const word = gpu_allocate(&gpu, PAGE_SIZE, &address);
  PUSH(&gpu, CHANNEL, 4, ADDRESS(address), 7, 2);
  CHECK_OK(gpu_submit(&gpu));
  CHECK_EQUAL(gpu_wait(&gpu, 0), NV_TIMEOUT);
  CHECK_OK(gpu_wait(&gpu, 1));
  CHECK_EQUAL(*word, 7);
}

int main(void) {
  seed_random();
  const Display* const display = open_display();
  open_files();
  const u32 turns = TURNS * scale();
  for (u32 turn = 0; turn < turns; turn++) {
    some_ioctls();
    some_parcels(display);
  }
  print("%u submissions, %u frames", submitted_count, queued_count);
  // Calls that are all refused at the door show nothing.
  CHECK(submitted_count > turns / 10 && queued_count > turns / 20);

  close_files();
  sleep_ns(MILLISECOND);
  check_new_channel();
  CHECK_OK(SVC(CloseHandle, nv_session()).result);
  sleep_ns(MILLISECOND);
  const MemoryInfo lent = query_memory(arena);
  CHECK(!(lent.attribute & DEVICE_SHARED) && lent.address + lent.size >= (u64)arena + ARENA_SIZE);
  return finish_checks();
}
