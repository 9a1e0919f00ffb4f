// Counts presses of A as bars on the screen, and keeps the count on the SD card. Plus ends it. atoll.yaml tests it.
#include "display.h"
#include "runtime.h"

enum { FS_SET_PROCESS = 1, FS_OPEN_SD_CARD = 18, CREATE_FILE = 0, OPEN_FILE = 8, FILE_READ = 0, FILE_WRITE = 1 };
enum { HID_CREATE_RESOURCE = 0, HID_SET_STYLES = 100, HID_SET_IDS = 102, HID_ACTIVATE_NPAD = 103 };
enum { MODE_READ = 1, MODE_WRITE = 2, BUTTON_A = 1 << 0, BUTTON_PLUS = 1 << 10 };
// Where the first player's states as a Pro Controller are in hid's shared memory.
enum { HID_MEMORY_SIZE = 0x40000, FULL_KEY_STATES = 0x9a28 };

#define BACKGROUND RGB(16, 42, 67)
#define BAR RGB(255, 176, 59)

typedef struct {
  u64 unused[2], newest, count;
  struct {
    u64 sample[2], buttons, rest[3];
  } states[17];
} PadStates;

typedef struct {
  u64 option, offset, size;
} FileRange;

static const char path[0x301] = "/count.txt";
static const u64 nothing;
static Handle card;

static void close(Handle handle) { require(SVC(CloseHandle, handle).result); }

static Result open_file(u32 mode, Handle* file) {
  return CALL(card, OPEN_FILE, IN(mode), .pointers = {SPAN(path)}, .out_handles = file);
}

static int load(void) {
  Handle file;
  char digit = '0';
  if (open_file(MODE_READ, &file)) return 0;
  const FileRange range = {.size = 1};
  const Result result = CALL(file, FILE_READ, IN(range), .receive = {SPAN(digit)});
  close(file);
  return result || digit < '0' || digit > '9' ? 0 : digit - '0';
}

static bool save(int count) {
  const u64 option_and_size[] = {0, 1};
  // This fails if the file is already there, and opening it tells whether there is one.
  CALL(card, CREATE_FILE, IN(option_and_size), .pointers = {SPAN(path)});
  Handle file = 0;
#ifdef FORGETFUL
  // A mistake for `atoll sweep` to find.
  open_file(MODE_WRITE, &file);
#else
  if (open_file(MODE_WRITE, &file)) return false;
#endif
  const char digit = '0' + count;
  const FileRange range = {.size = 1};
  const Result result = CALL(file, FILE_WRITE, IN(range), .send = {SPAN(digit)});
  close(file);
  return result == 0;
}

static const volatile PadStates* open_pad(void) {
  const Handle hid = open_service("hid");
  const u64 full_key_style[] = {1, 0};
  const u32 first_player = 0;
  Handle resource;
  require(CALL(hid, HID_CREATE_RESOURCE, IN(nothing), .send_process_id = true, .out_handles = &resource));
  require(CALL(hid, HID_ACTIVATE_NPAD, IN(nothing), .send_process_id = true));
  require(CALL(hid, HID_SET_STYLES, IN(full_key_style), .send_process_id = true));
  require(CALL(hid, HID_SET_IDS, IN(nothing), .send_process_id = true, .pointers = {SPAN(first_player)}));
  u8* const memory = reserve_addresses(HID_MEMORY_SIZE);
  require(SVC(MapSharedMemory, open_object(resource, 0), memory, HID_MEMORY_SIZE, PERMISSION_R).result);
  return (const PadStates*)(memory + FULL_KEY_STATES);
}

static void draw(Display* display, int count) {
  begin_frame(display);
  u32* const pixels = pixel_at(display, 0, 0);
  for (u32 at = 0; at < BUFFER_SIZE / sizeof *pixels; at++) pixels[at] = BACKGROUND;
  for (int bar = 0; bar < count; bar++) {
    for (int y = 260; y < 460; y++) {
      for (int x = 0; x < 80; x++) *pixel_at(display, 120 + 120 * bar + x, y) = BAR;
    }
  }
#ifdef STRAY_PIXEL
  *pixel_at(display, 700, 100) = BAR;
#endif
  end_frame(display);
}

int main(void) {
  const Handle fs = open_service("fsp-srv");
  require(CALL(fs, FS_SET_PROCESS, IN(nothing), .send_process_id = true));
  if (CALL(fs, FS_OPEN_SD_CARD, .out_handles = &card)) card = 0;
  const volatile PadStates* const pad = open_pad();
  Display* const display = open_display();
  int count = load();
  draw(display, count);
  print("count %d", count);

  for (u64 held = 0; !(held & BUTTON_PLUS); sleep_ns(16 * MILLISECOND)) {
    const u64 buttons = pad->states[pad->newest].buttons;
    if (buttons & ~held & BUTTON_A) {
      draw(display, count = (count + 1) % 10);
      print("count %d%s", count, save(count) ? "" : ", not saved");
    }
    held = buttons;
  }
  return 0;
}
