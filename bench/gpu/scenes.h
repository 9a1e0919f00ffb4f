// Two scenes that load the GPU in different ways. Each frame's commands are recorded once, and submitted many times.
#pragma once

#include "../../test/graphics/gpu.h"
#include "display.h"

enum { COLUMNS = 80, ROWS = 50, LAYERS = 8, TEXTURE_SIDE = 256, WARM_UP_FRAMES = 10 };
enum { VERTEX = 0, FRAGMENT = 4, STRIP = 5, CODE_SLOT = 0x1000 };

#define SHADER(name, file)                                       \
  extern const u32 name[] __attribute__((visibility("hidden"))); \
  asm(".section .rodata\n.balign 4\n" #name ": .incbin \"test/graphics/shaders/" file ".dksh\"\n.text")
SHADER(VERTEX_SHADER, "plain.vert");
SHADER(COLOR_SHADER, "uniform.frag");
SHADER(TEXTURE_SHADER, "sample-2d.frag");

static Gpu gpu;
static Display* display;
static u64 code_address, screen_address;
static u8* code;
static Handle fence_event;

static void bind_constants(u32 stage, u32 bank, u64 address) {
  PUSH(&gpu, THREE_D, 0x8e0, PAGE_SIZE, ADDRESS(address));
  PUSH(&gpu, THREE_D, 0x904 + stage * 8, bank << 4 | 1);
}

static void bind_shader(u32 stage, const u32* file, u32 slot) {
  const u32 *program = file + file[4] / 4, code_offset = file[2], code_size = file[3];
  memcpy(code + slot * CODE_SLOT, (const u8*)file + code_offset, code_size);
  PUSH(&gpu, THREE_D, 0x810 + stage * 16, 1 | (stage + 1) << 4, slot * CODE_SLOT + program[1], 0, program[2]);
}

// A strip of four vertices, each with a position and texture coordinates.
static float* put_rectangle(float* next, float left, float top, float width, float height) {
  for (int corner = 0; corner < 4; corner++, next += 8) {
    const float across = corner % 2, down = corner / 2;
    memcpy(next, (float[]){left + across * width, top + down * height, 0, 1, across, down, 0, 0}, 32);
  }
  return next;
}

static void start_frame(u32 slot, u64 vertices, u32 size) {
  const u32 half_width = float_bits(SCREEN_WIDTH / 2), half_height = float_bits(SCREEN_HEIGHT / 2);
  const u32 four_floats = 7 << 27 | 1 << 21;
  PUSH(&gpu, THREE_D, 0x200, ADDRESS(screen_address + slot * BUFFER_SIZE), SCREEN_WIDTH, SCREEN_HEIGHT, 0xd5,
       BLOCK_HEIGHT_LOG2 << 4, 1);
  PUSH(&gpu, THREE_D, 0x487, 1);
  PUSH(&gpu, THREE_D, 0x3fd, SCREEN_WIDTH << 16, SCREEN_HEIGHT << 16);
  PUSH(&gpu, THREE_D, 0x280, half_width, half_height, float_bits(1), half_width, half_height, 0);
  PUSH(&gpu, THREE_D, 0x380, true, SCREEN_WIDTH << 16, SCREEN_HEIGHT << 16);
  PUSH(&gpu, THREE_D, 0x35f, 1);
  PUSH(&gpu, THREE_D, 0x64b, true);
  PUSH(&gpu, THREE_D, 0x582, ADDRESS(code_address));
  PUSH(&gpu, THREE_D, 0x458, four_floats, four_floats | 16 << 7);
  PUSH(&gpu, THREE_D, 0x700, 0x1000 | 32, ADDRESS(vertices));
  PUSH(&gpu, THREE_D, 0x7c0, ADDRESS(vertices + size - 1));
  PUSH(&gpu, THREE_D, 0x360, 0, 0, float_bits(0.2f), float_bits(1));
  PUSH(&gpu, THREE_D, 0x674, 0x3c);
  bind_shader(VERTEX, VERTEX_SHADER, 0);
}

static void draw_rectangle(u32 index) {
  PUSH(&gpu, THREE_D, 0x586, STRIP);
  PUSH(&gpu, THREE_D, 0x35d, index * 4, 4);
  PUSH(&gpu, THREE_D, 0x585, 0);
}

// Thousands of small rectangles, each with constants of its own.
static u64 record_draws(u32 slot) {
  const u32 size = COLUMNS * ROWS * 128;
  u64 vertices, constants;
  float* next = gpu_allocate(&gpu, size, &vertices);
  gpu_allocate(&gpu, PAGE_SIZE, &constants);
  start_frame(slot, vertices, size);
  bind_shader(FRAGMENT, COLOR_SHADER, 1);
  bind_constants(FRAGMENT, 2, constants);
  PUSH(&gpu, THREE_D, 0x4d8, false);
  for (int index = 0; index < COLUMNS * ROWS; index++) {
    const float x = (float)(index % COLUMNS) / COLUMNS, y = (float)(index / COLUMNS) / ROWS;
    next = put_rectangle(next, x * 2 - 1, y * 2 - 1, 1.0f / COLUMNS, 1.0f / ROWS);
    PUSH_ONCE(&gpu, THREE_D, 0x8e3, 0, float_bits(x), float_bits(y), float_bits(slot), float_bits(1));
    draw_rectangle(index);
  }
  return gpu_finish_entry(&gpu);
}

// A few layers over the whole screen, textured, filtered and blended.
static u64 record_fill(u32 slot) {
  u64 vertices, texels_address, pools, handles;
  put_rectangle(gpu_allocate(&gpu, PAGE_SIZE, &vertices), -1, -1, 2, 2);
  u32* texels = gpu_allocate(&gpu, TEXTURE_SIDE * TEXTURE_SIDE * 4, &texels_address);
  for (u32 index = 0; index < TEXTURE_SIDE * TEXTURE_SIDE; index++) texels[index] = 0x40000000 | index * 0x101 >> slot;
  // RGBA8, block-linear, 2D and normalized; then a sampler that repeats and filters.
  const u32 descriptors[16] = {0x58d24908,
                               texels_address,
                               texels_address >> 32 | 3 << 21,
                               4 << 3,
                               (TEXTURE_SIDE - 1) | 1 << 23,
                               (TEXTURE_SIDE - 1) | 1u << 31,
                               [9] = 0x62};
  memcpy(gpu_allocate(&gpu, PAGE_SIZE, &pools), descriptors, sizeof descriptors);
  gpu_allocate(&gpu, PAGE_SIZE, &handles);
  start_frame(slot, vertices, PAGE_SIZE);
  bind_shader(FRAGMENT, TEXTURE_SHADER, 2);
  bind_constants(FRAGMENT, 0, handles);
  PUSH(&gpu, THREE_D, 0x55d, ADDRESS(pools), 0);
  PUSH(&gpu, THREE_D, 0x557, ADDRESS(pools + 32), 0);
  PUSH(&gpu, THREE_D, 0x4d0, 1, 5, 6, 1, 2, 0, 1);
  PUSH(&gpu, THREE_D, 0x4d8, true);
  for (int layer = 0; layer < LAYERS; layer++) draw_rectangle(0);
  return gpu_finish_entry(&gpu);
}

static void wait_for_fence(u32 value) {
  if (nv_ioctl(gpu.control, 0xc010001e, (u32[]){gpu.fence.id, value, -1, 0}) != NV_TIMEOUT) return;
  require(wait_for(fence_event, FOREVER));
  SVC(ResetSignal, fence_event);
}

// As a game would, it lets the GPU fall one frame behind.
static void show(u64 (*record)(u32 slot), int frames) {
  const u64 entries[BUFFER_COUNT] = {record(0), record(1)};
  for (int frame = 0; frame < frames; frame++) {
    begin_frame(display);
    require(gpu_submit_entry(&gpu, entries[display->slot]));
    end_frame(display);
    wait_for_fence(gpu.fence.value - 1);
  }
  wait_for_fence(gpu.fence.value);
}

// Every guest starts with both scenes, so that all shaders are compiled before the frames that count.
static void warm_up(void) {
  gpu = gpu_open();
  require(gpu_submit(&gpu));
  require(nv_ioctl(gpu.control, 0xc004001f, (u32[]){0}));
  fence_event = nv_event(gpu.control, 0x10000000);
  display = open_display();
  screen_address = gpu_map(&gpu, display->nvmap_handle);
  code = gpu_allocate(&gpu, 4 * CODE_SLOT, &code_address);
  show(record_draws, WARM_UP_FRAMES);
  show(record_fill, WARM_UP_FRAMES);
}
