// Uses all that a run stores: a save, the card, the screen, sound, the microphone, input and the date.
//
//   rounds.nro ROUNDS [PORT...]
//
// Each round goes on from the number in the save, writes the next to both of its files, and commits. It also asks
// something of each PORT. ROUNDS is one digit, and 0 means for ever. The first call that fails aborts the program.
#include "../audio/streams.h"
#include "display.h"

enum { SET_PROCESS = 1, OPEN_SD_CARD = 18, CREATE_SAVE = 22, OPEN_SAVE = 51 };
enum { CREATE_FILE = 0, CREATE_DIRECTORY = 2, OPEN_FILE = 8, COMMIT = 10, FILE_READ = 0, FILE_WRITE = 1 };
enum { MODE_READ = 1, MODE_WRITE = 2, USER_SPACE = 1, DEVICE_SAVE = 3, SAVE_SIZE = 1 << 20 };
enum { QUERY_POINTER_BUFFER_SIZE = 3, GET_USER_CLOCK = 0, GET_TIME = 0, GET_LANGUAGE = 0 };
enum { DIGITS = 6, MAX_PORTS = 32, SAMPLE_COUNT = 240 };

typedef char Path[0x301];
typedef struct {
  u64 option, offset, size;
} FileRange;
typedef struct {
  u64 application, user[2], system, type, rest[3];
} SaveAttribute;

static const Path first = "/round.txt", folder = "/copy", second = "/copy/round.txt";
static const FileRange whole = {.size = DIGITS};
static const u64 nothing;

static Handle open_save(Handle fs) {
  const SaveAttribute attribute = {.type = DEVICE_SAVE};
  const struct {
    SaveAttribute attribute;
    u64 size, journal_size, block_size, owner;
    u32 flags, space;
    u64 rest[5];
  } creation = {.attribute = attribute, .size = SAVE_SIZE, .space = USER_SPACE};
  const struct {
    u64 space;
    SaveAttribute attribute;
  } wanted = {USER_SPACE, attribute};
  Handle save;
  // This fails if it is there, and opening it tells.
  CALL(fs, CREATE_SAVE, IN(creation));
  require(CALL(fs, OPEN_SAVE, IN(wanted), .out_handles = &save));
  CALL(save, CREATE_DIRECTORY, .pointers = {SPAN(folder)});
  return save;
}

static Result open_file(Handle volume, const Path path, u32 mode, Handle* file) {
  return CALL(volume, OPEN_FILE, IN(mode), .pointers = {{path, sizeof(Path)}}, .out_handles = file);
}

static u32 read_number(Handle volume, const Path path) {
  Handle file;
  char digits[DIGITS];
  u32 number = 0;
  if (open_file(volume, path, MODE_READ, &file)) return 0;
  require(CALL(file, FILE_READ, IN(whole), .receive = {SPAN(digits)}));
  SVC(CloseHandle, file);
  for (int at = 0; at < DIGITS; at++) number = 10 * number + digits[at] - '0';
  return number;
}

static void write_number(Handle volume, const Path path, u32 number) {
  const u64 option_and_size[] = {0, DIGITS};
  Handle file;
  char digits[DIGITS];
  for (int at = DIGITS - 1; at >= 0; at--, number /= 10) digits[at] = '0' + number % 10;
  const Result created = CALL(volume, CREATE_FILE, IN(option_and_size), .pointers = {{path, sizeof(Path)}});
  if (created != RESULT(2, 2)) require(created);
  require(open_file(volume, path, MODE_WRITE, &file));
  require(CALL(file, FILE_WRITE, IN(whole), .send = {SPAN(digits)}));
  SVC(CloseHandle, file);
}

static void draw(Display* display, u32 round) {
  begin_frame(display);
  for (u32 y = 0; y < 32; y++) {
    for (u32 x = 0; x < 32; x++) *pixel_at(display, 32 * (round % 40) + x, y) = RGB(255, 176, 59);
  }
  end_frame(display);
}

// Plays what the microphone hears.
static void echo(const Stream* in, const Stream* out) {
  static Sample samples[SAMPLE_COUNT];
  require(append(in, 1, samples, sizeof samples));
  await_released(in);
  require(append(out, 1, samples, sizeof samples));
  await_released(out);
}

static const char* next_word(const char* at) {
  while (*at && *at++ != ' ') continue;
  return at;
}

int main(void) {
  const char* at = next_word(environment.command_line);
  const u32 rounds = *at - '0';
  Handle ports[MAX_PORTS] = {0}, card;
  for (int count = 0; *(at = next_word(at)); count++) {
    char port[9] = {0};
    for (int length = 0; at[length] && at[length] != ' '; length++) port[length] = at[length];
    ports[count] = open_service(port);
  }

  const Handle fs = open_service("fsp-srv");
  require(CALL(fs, SET_PROCESS, IN(nothing), .send_process_id = true));
  require(CALL(fs, OPEN_SD_CARD, .out_handles = &card));
  const Handle save = open_save(fs);
  const u64 language = get(open_service("set"), GET_LANGUAGE, sizeof language);
  const u64 date = get(open_object(open_service("time:u"), GET_USER_CLOCK), GET_TIME, sizeof date);
  const u32 saved = read_number(save, first);
  print("saved %u and %u, in %s at %lu", saved, read_number(save, second), (const char*)&language, date);

  Display* const display = open_display();
  const Stream in = open_stream("audin:u", 2), out = open_stream("audout:u", 2);
  require(CALL(in.session, START));
  require(CALL(out.session, START));
  for (u32 round = saved + 1; rounds == 0 || round <= saved + rounds; round++) {
    write_number(save, first, round);
    write_number(card, first, round);
    write_number(save, second, round);
    require(CALL(save, COMMIT));
    draw(display, round);
    echo(&in, &out);
    for (const Handle* port = ports; *port; port++) require(CALL(*port, QUERY_POINTER_BUFFER_SIZE, .is_control = true));
    print("round %u", round);
  }
  return 0;
}
