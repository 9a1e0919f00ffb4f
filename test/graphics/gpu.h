// A GPU channel for C guests, set up as libnx does it.
#pragma once

#include "nv.h"
#include "runtime.h"

enum { THREE_D = 0, CHANNEL = 6, PUSHBUFFER_SIZE = 4 << 20 };
enum { NV_NOT_IMPLEMENTED = 1, NV_NOT_SUPPORTED = 2, NV_BAD_PARAMETER = 4, NV_TIMEOUT = 5 };

typedef struct {
  u32 id, value;
} Fence;

typedef struct {
  u32 control, space, channel;
  // Passed once all that was submitted is done.
  Fence fence;
  u32 *pushbuffer, *start, *next;
  u64 pushbuffer_address;
} Gpu;

static inline u64 gpu_map(const Gpu* gpu, u32 handle) {
  struct {
    u32 flags, kind, handle, page_size;
    u64 offset, size, address;
  } mapping = {.handle = handle};
  require(nv_ioctl(gpu->space, 0xc0284106, &mapping));
  return mapping.address;
}

static inline void* gpu_allocate(const Gpu* gpu, u32 size, u64* address) {
  void* memory = allocate_pages(size);
  *address = gpu_map(gpu, nvmap_create(memory, size));
  return memory;
}

static inline void push_header(Gpu* gpu, u32 type, u32 subchannel, u32 method, const u32* values, u32 count) {
  *gpu->next++ = type << 29 | count << 16 | subchannel << 13 | method;
  for (u32 index = 0; index < count; index++) *gpu->next++ = values[index];
}

// PUSH gives its values to methods in a row, and PUSH_ONCE all but the first to the second.
#define PUSH_AS(type, gpu, subchannel, method, ...) \
  push_header(gpu, type, subchannel, method, (u32[]){__VA_ARGS__}, sizeof(u32[]){__VA_ARGS__} / 4)
#define PUSH(...) PUSH_AS(1, __VA_ARGS__)
#define PUSH_ONCE(...) PUSH_AS(5, __VA_ARGS__)
#define ADDRESS(address) (u32)((address) >> 32), (u32)(address)

static inline u32 float_bits(float value) { return *(u32*)&value; }

static inline Gpu gpu_open(void) {
  Gpu gpu = {.control = nv_open("/dev/nvhost-ctrl"),
             .space = nv_open("/dev/nvhost-as-gpu"),
             .channel = nv_open("/dev/nvhost-gpu")};
  u32 layout[10] = {1}, gpfifo[8] = {0x800, 1}, object[4] = {0xb197}, notifier[6] = {[4] = true};
  require(nv_ioctl(gpu.space, 0x40284109, layout));
  require(nv_ioctl(gpu.channel, 0x40044801, (u32[]){nvmap_fd()}));
  require(nv_ioctl(gpu.space, 0x40044101, &gpu.channel));
  require(nv_ioctl(gpu.channel, 0xc020481a, gpfifo));
  require(nv_ioctl(gpu.channel, 0xc0104809, object));
  require(nv_ioctl(gpu.channel, 0xc018480c, notifier));
  gpu.fence = (Fence){gpfifo[3], gpfifo[4]};
  gpu.next = gpu.start = gpu.pushbuffer = gpu_allocate(&gpu, PUSHBUFFER_SIZE, &gpu.pushbuffer_address);
  PUSH(&gpu, THREE_D, 0, 0xb197);
  return gpu;
}

// Ends what was pushed with a fence, and gives its GPFIFO entry.
static inline u64 gpu_finish_entry(Gpu* gpu) {
  enum { SYNCPOINT_ACTION = 0xb2, INCREMENT = 1 << 20 };
  PUSH(gpu, THREE_D, SYNCPOINT_ACTION, gpu->fence.id | INCREMENT);
  const u64 entry = (gpu->pushbuffer_address + 4 * (gpu->start - gpu->pushbuffer)) | (u64)(gpu->next - gpu->start)
                                                                                         << 42;
  gpu->start = gpu->next;
  return entry;
}

static inline u32 gpu_submit_entry(Gpu* gpu, u64 entry) {
  enum { INCREMENTS_INSIDE = 0x100 };
  struct {
    u64 unused;
    u32 count, flags;
    Fence fence;
    u64 entry;
  } work = {0, 1, INCREMENTS_INSIDE, {0, 1}, entry};
  gpu->fence.value++;
  return nv_ioctl(gpu->channel, 0xc0204808, &work);
}

static inline u32 gpu_submit(Gpu* gpu) { return gpu_submit_entry(gpu, gpu_finish_entry(gpu)); }

static inline u32 gpu_wait(const Gpu* gpu, s32 timeout_ms) {
  return nv_ioctl(gpu->control, 0xc00c0016, (u32[]){gpu->fence.id, gpu->fence.value, timeout_ms});
}
