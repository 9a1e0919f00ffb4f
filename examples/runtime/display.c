#include "display.h"

#include "nv.h"
#include "runtime.h"

enum { GET_RELAY_SERVICE = 100, OPEN_DEFAULT_DISPLAY = 1011, CREATE_STRAY_LAYER = 2030, TRANSACT_PARCEL = 0 };
enum { DEQUEUE_BUFFER = 3, QUEUE_BUFFER = 7, CONNECT = 10, SET_PREALLOCATED_BUFFER = 14, REQUEST_BUFFER = 1 };
enum { API_CPU = 2, RGBA_8888 = 1, USAGE = 0xb00, BUFFER_WORDS = 91, MODULE_BINDER = 349 };

typedef struct {
  u32 size, offset, objects_size, objects_offset;
  u32 words[128];
} Parcel;

s32 transact(const Display* display, u32 code, const u32* in, u32 in_count, u32* out, u32 out_count) {
  static const u16 NAME[36] = u"android.gui.IGraphicBufferProducer";
  Parcel request = {.offset = offsetof(Parcel, words), .words = {0x100, 34}}, reply = {};
  u32* arguments = request.words + 2 + sizeof NAME / 4;
  memcpy(request.words + 2, NAME, sizeof NAME);
  memcpy(arguments, in, in_count * 4);
  request.size = (arguments + in_count - request.words) * 4;
  request.objects_offset = request.offset + request.size;
  const u32 header[] = {display->binder, code, 0};
  require(CALL(display->binder_driver, TRANSACT_PARCEL, IN(header), .send = {SPAN(request)}, .receive = {SPAN(reply)}));
  const u32* results = (u32*)&reply + reply.offset / 4;
  memcpy(out, results, out_count * 4);
  return results[out_count];
}

static void require_status(s32 status) { require(status < 0 ? RESULT(MODULE_BINDER, -status) : 0); }

static void add_buffer(const Display* display, u32 slot) {
  const u32 in[4 + BUFFER_WORDS] = {
      slot, true, BUFFER_WORDS * 4, 0,
      // Android's header
      0x47424652, SCREEN_WIDTH, SCREEN_HEIGHT, SCREEN_WIDTH, RGBA_8888, USAGE, 0, 0, 0, BUFFER_WORDS - 10,
      // NVIDIA's
      -1, display->nvmap_handle, 0, 0xdaffcaff, 0, 0, USAGE, RGBA_8888, RGBA_8888, SCREEN_WIDTH, BUFFER_SIZE, 1, 0,
      // The one plane: its size, colour format, layout, pitch, place and tiling
      SCREEN_WIDTH, SCREEN_HEIGHT, 0x532120, 1, 3, SCREEN_WIDTH * 4, display->nvmap_handle, slot * BUFFER_SIZE, 0xfe,
      BLOCK_HEIGHT_LOG2};
  require_status(transact(display, SET_PREALLOCATED_BUFFER, in, COUNT_OF(in), NULL, 0));
}

Display* open_display(void) {
  static Display display = {.swap_interval = 1};
  const u32 policy = 0;
  require(CALL(open_service("vi:u"), 0, IN(policy), .out_handles = &display.service));
  display.binder_driver = open_object(display.service, GET_RELAY_SERVICE);

  struct {
    u64 flags, display_id;
  } layer = {};
  u64 out[2];
  Parcel window;
  require(CALL(display.service, OPEN_DEFAULT_DISPLAY, OUT(layer.display_id)));
  require(CALL(display.service, CREATE_STRAY_LAYER, IN(layer), OUT(out), .receive = {SPAN(window)}));
  display.binder = window.words[2];

  display.memory = allocate_pages(BUFFER_COUNT * BUFFER_SIZE);
  display.nvmap_handle = nvmap_create(display.memory, BUFFER_COUNT * BUFFER_SIZE);
  u32 state[4];
  require_status(transact(&display, CONNECT, (u32[]){false, API_CPU, false}, 3, state, COUNT_OF(state)));
  for (u32 slot = 0; slot < BUFFER_COUNT; slot++) add_buffer(&display, slot);
  return &display;
}

void begin_frame(Display* display) {
  static bool is_requested[BUFFER_COUNT];
  const u32 in[] = {false, SCREEN_WIDTH, SCREEN_HEIGHT, RGBA_8888, USAGE};
  u32 slot_and_fence[13], buffer[3 + BUFFER_WORDS];
  require_status(transact(display, DEQUEUE_BUFFER, in, COUNT_OF(in), slot_and_fence, COUNT_OF(slot_and_fence)));
  display->slot = slot_and_fence[0];
  if (is_requested[display->slot]) return;
  is_requested[display->slot] = true;
  require_status(transact(display, REQUEST_BUFFER, &display->slot, 1, buffer, COUNT_OF(buffer)));
}

void end_frame(Display* display) {
  u32 in[24] = {display->slot, 21 * 4, [11] = display->transform, [14] = display->swap_interval}, state[4];
  memcpy(in + 6, display->crop, sizeof display->crop);
  require_status(transact(display, QUEUE_BUFFER, in, COUNT_OF(in), state, COUNT_OF(state)));
}
