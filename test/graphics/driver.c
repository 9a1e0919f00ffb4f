#include "check.h"
#include "display.h"
#include "gpu.h"

enum { NV_INVALID_ADDRESS = 9, NV_INVALID_SIZE = 10, NV_BAD_VALUE = 11, NV_ALREADY_ALLOCATED = 13 };
enum { NV_NO_SUCH_FILE = 0x30003, NV_ACCESS_DENIED = 0x30010, DEVICE_SHARED = 4 };

static void check_files(void) {
  u32 fd, words[8] = {};
  CHECK_EQUAL(nv_try_open("/dev/nothing", &fd), NV_NO_SUCH_FILE);
  CHECK_EQUAL(nv_try_open("/dev/nvdisp-ctrl", &fd), NV_ACCESS_DENIED);
  CHECK_EQUAL(nv_try_open("/dev/nvhost-nvdec", &fd), NV_NOT_IMPLEMENTED);
  CHECK_EQUAL(nv_ioctl(999, 0xc0080101, words), NV_BAD_PARAMETER);
  CHECK_EQUAL(nv_ioctl(nvmap_fd(), 0xc0040101, words), NV_INVALID_SIZE);
  CHECK_EQUAL(nv_ioctl(nvmap_fd(), 0xc008010c, words), NV_NOT_SUPPORTED);
  CHECK_EQUAL(nv_ioctl(nvmap_fd(), 0x40100112, words), NV_NOT_IMPLEMENTED);
}

static void check_memory(const Gpu* gpu) {
  u32 created[2] = {PAGE_SIZE};
  CHECK_OK(nv_ioctl(nvmap_fd(), 0xc0080101, created));
  CHECK_EQUAL(nv_ioctl(nvmap_fd(), 0xc0200104, (u64[]){created[1], 0, 0, PAGE_SIZE}), NV_INVALID_ADDRESS);

  // Memory stays lent for as long as the GPU has it mapped.
  void* memory = allocate_pages(PAGE_SIZE);
  const u32 handle = nvmap_create(memory, PAGE_SIZE);
  CHECK_EQUAL(nv_ioctl(nvmap_fd(), 0xc0200104, (u64[]){handle, 0, 0, (u64)memory}), NV_ALREADY_ALLOCATED);
  u64 address = gpu_map(gpu, handle), freed[3] = {handle};
  CHECK_OK(nv_ioctl(nvmap_fd(), 0xc0180105, freed));
  CHECK_EQUAL(freed[1], 0);
  CHECK(query_memory(memory).attribute & DEVICE_SHARED);
  CHECK_OK(nv_ioctl(gpu->space, 0xc0084105, &address));
  CHECK(!(query_memory(memory).attribute & DEVICE_SHARED));
  CHECK_EQUAL(nv_ioctl(gpu->space, 0xc0084105, &address), NV_BAD_VALUE);
}

static void release(Gpu* gpu, u64 address, u32 value) { PUSH(gpu, CHANNEL, 4, ADDRESS(address), value, 1 << 24 | 2); }

static void check_sparse_pages(Gpu* gpu) {
  enum { BIG_PAGE = 0x10000, SPARSE = 2 };
  u32* memory = allocate_pages(2 * BIG_PAGE);
  u64 space[3] = {4 | (u64)BIG_PAGE << 32, SPARSE};
  CHECK_OK(nv_ioctl(gpu->space, 0xc0184102, space));
  u32 remap[5] = {0, nvmap_create(memory, 2 * BIG_PAGE), 1, space[2] / BIG_PAGE + 2, 1};
  CHECK_OK(nv_ioctl(gpu->space, 0xc0144114, remap));
  for (u32 page = 0; page < 4; page++) release(gpu, space[2] + page * BIG_PAGE, 10 + page);
  CHECK_OK(gpu_submit(gpu));
  CHECK_OK(gpu_wait(gpu, -1));
  CHECK_EQUAL(memory[0], 0);
  CHECK_EQUAL(memory[BIG_PAGE / 4], 12);
}

static void check_fences(Gpu* gpu) {
  u64 address;
  volatile u32* words = gpu_allocate(gpu, PAGE_SIZE, &address);
  PUSH(gpu, CHANNEL, 4, ADDRESS(address), 1, 1);
  release(gpu, address + 4, 7);
  CHECK_OK(gpu_submit(gpu));
  const u64 start = now_ns();
  CHECK_EQUAL(gpu_wait(gpu, 5), NV_TIMEOUT);
  CHECK_EQUAL((now_ns() - start) / MILLISECOND, 5);

  CHECK_OK(nv_ioctl(gpu->control, 0xc004001f, (u32[]){3}));
  const Handle event = nv_event(gpu->control, 0x10000003);
  CHECK_EQUAL(nv_ioctl(gpu->control, 0xc010001e, (u32[]){gpu->fence.id, gpu->fence.value, -1, 3}), NV_TIMEOUT);
  CHECK(wait_for(event, MILLISECOND) != 0);
  CHECK_EQUAL(words[1], 0);
  words[0] = 1;
  CHECK_OK(wait_for(event, 2 * MILLISECOND));
  CHECK_EQUAL(words[1], 7);
}

static void check_reused_syncpoint(void) {
  Gpu careless = gpu_open();
  PUSH(&careless, CHANNEL, 0x1d, careless.fence.id << 8 | 1);
  CHECK_OK(gpu_submit(&careless));
  CHECK_OK(gpu_wait(&careless, -1));
  u32 error;
  CHECK_OK(CALL(nv_session(), 2, IN(careless.channel), OUT(error)));
  const Gpu next = gpu_open();
  CHECK_EQUAL(next.fence.id, careless.fence.id);
  CHECK_EQUAL(next.fence.value, 2);
}

static void clear_screen(Gpu* gpu) {
  Display* display = open_display();
  begin_frame(display);
  const u64 target = gpu_map(gpu, display->nvmap_handle) + display->slot * BUFFER_SIZE;
  PUSH(gpu, THREE_D, 0x200, ADDRESS(target), SCREEN_WIDTH, SCREEN_HEIGHT, 0xd5, BLOCK_HEIGHT_LOG2 << 4, 1);
  PUSH(gpu, THREE_D, 0x3fd, 200 << 16 | 100, 50 << 16 | 600);
  PUSH(gpu, THREE_D, 0x360, float_bits(0.2f), float_bits(0.4f), float_bits(1), 0);
  PUSH(gpu, THREE_D, 0x674, 0x3c);
  CHECK_OK(gpu_submit(gpu));
  end_frame(display);
}

static void check_fault(Gpu* gpu) {
  const Handle notifier = nv_event(gpu->channel, 3);
  CHECK(wait_for(notifier, 0) != 0);
  release(gpu, 0x1000, 0);
  CHECK_OK(gpu_submit(gpu));
  CHECK_OK(wait_for(notifier, 0));
  CHECK_OK(gpu_wait(gpu, 0));
  u32 notification[4];
  CHECK_OK(nv_ioctl(gpu->channel, 0xc0104817, notification));
  CHECK_EQUAL(notification[2], 31);
  CHECK_EQUAL(gpu_submit(gpu), NV_TIMEOUT);
}

int main(void) {
  Gpu gpu = gpu_open(), other = gpu_open();
  check_files();
  check_memory(&gpu);
  check_sparse_pages(&gpu);
  check_fences(&gpu);
  check_fault(&other);
  check_reused_syncpoint();
  clear_screen(&gpu);
  return finish_checks();
}
