// Random messages to every port. They are sent asynchronously, so that one which is never answered blocks nothing.
#pragma once

#include "../expect.h"
#include "../hipc.h"
#include "plan.h"
#include "random.h"

enum { BURST = 150, MAX_OBJECTS = 12, MESSAGE_PAGES = 256, BUFFER_LIMIT = 0x10000, SCRATCH_SLOTS = 8 };
enum { TYPE_REQUEST = 4, TYPE_CONTROL = 5, TIPC_FIRST_COMMAND = 16, IN_MAGIC = 0x49434653, OUT_MAGIC = 0x4f434653 };

typedef struct {
  Handle session;
  // 0 outside a domain.
  u32 id;
  u32 table;
} Object;

static const char* const TEXTS[] = {"/",          "/a",      "/b",  "/a/b",      "/../a",
                                    "/dev/nvmap", "Default", "UTC", "localhost", "DeviceOut"};

static const Plan* ipc_plan;
static u8 *message_pages, *scratch;
static Handle transfer_memories[4], spare_event;
// From replies: ids, descriptors and sizes that later commands may want.
static u32 heard[16];
static u32 sent_count, success_count;

static u32 some_word(void) {
  if (one_in(10)) return wild_number();
  return ONE_OF(0, 0, 0, 0, 1, 1, 2, below(8), below(64), heard[below(COUNT_OF(heard))], 48000, PAGE_SIZE);
}

static void fill(u32* words, u64 size) {
  for (u64 index = 0; index < (size + 3) / 4; index++) words[index] = index < 256 ? some_word() : words[index % 256];
  if (size >= 16 && one_in(6)) memcpy(words + 2 * below(size / 8), &scratch, sizeof scratch);
  const char* const text = TEXTS[below(COUNT_OF(TEXTS))];
  if (one_in(size > 0x20 ? 2 : 10) && strlen(text) < size) memcpy(words, text, strlen(text) + 1);
}

static Buffer some_buffer(u32 unit) {
  u64 size = ONE_OF(unit, unit, unit, unit * below(8), unit * 64, 4 * below(16), below(0x400), 0x1000, 0);
  if (size >= BUFFER_LIMIT) size = BUFFER_LIMIT - 1;
  u8* const data = scratch + below(SCRATCH_SLOTS) * BUFFER_LIMIT;
  fill((u32*)data, size);
  return (Buffer){data, size};
}

static u32* put_buffer(u32* at, Buffer buffer) {
  const u64 address = (u64)buffer.data;
  *at++ = buffer.size, *at++ = address, *at++ = 1 | (address >> 36 & 7) << 2 | (address >> 32 & 15) << 28;
  return at;
}

static u32* put_mapped(u32* at, u32 count, u32 unit) {
  while (count--) at = put_buffer(at, some_buffer(unit));
  return at;
}

static Handle handle_of_kind(u32 kind) {
  const Handle memory = transfer_memories[below(COUNT_OF(transfer_memories))];
  if (kind == ANY_HANDLE || one_in(10)) return ONE_OF(0, CURRENT_PROCESS, CURRENT_THREAD, memory, spare_event);
  return kind == PROCESS_HANDLE ? CURRENT_PROCESS : memory;
}

static void write_message(u32* at, const Object* object, const Command* command, u32 type) {
  const u32 special = command->has_process_id | command->handle_count << 1;
  const u32 raw_words = 16 + (command->raw_size + 3) / 4 + command->in_objects;
  *at++ = type | command->in.pointers << 16 | command->in.mapped << 20 | command->out.mapped << 24 |
          command->exchanges << 28;
  *at++ = raw_words | (command->out.pointers ? command->out.pointers + 2 : 0) << 10 | (u32)(special != 0) << 31;
  if (special) *at++ = special;
  if (command->has_process_id) at += 2;
  for (u32 index = 0; index < command->handle_count; index++) *at++ = handle_of_kind(command->handle_kinds[index]);
  for (u32 index = 0; index < command->in.pointers; index++) {
    const Buffer buffer = some_buffer(command->in.unit);
    const u64 address = (u64)buffer.data;
    *at++ = index | (address >> 36 & 7) << 6 | (address >> 32 & 15) << 12 | buffer.size << 16, *at++ = address;
  }
  at = put_mapped(at, command->in.mapped, command->in.unit);
  at = put_mapped(at, command->out.mapped + command->exchanges, command->out.unit);

  u32* payload = type >= TIPC_FIRST_COMMAND ? at : cmif_payload(at);
  if (object->id && type == TYPE_REQUEST) {
    payload[0] = 1 | command->in_objects << 8 | (16 + command->raw_size) << 16, payload[1] = object->id;
    payload += 4;
  }
  if (type < TIPC_FIRST_COMMAND) payload[0] = IN_MAGIC, payload[2] = command->id, payload += 4;
  fill(payload, command->raw_size);
  for (u32 index = 0; index < command->in_objects; index++) payload[(command->raw_size + 3) / 4 + index] = below(8);
  at += raw_words;
  for (u32 index = 0; index < command->out.pointers; index++) {
    const Buffer buffer = some_buffer(command->out.unit);
    *at++ = (u64)buffer.data, *at++ = (u64)buffer.data >> 32 | buffer.size << 16;
  }
}

// Returns whether a reply came.
static bool exchange(Handle session, u32* message) {
  const SvcReturn sent = SVC(SendAsyncRequestWithUserBuffer, 0, message, PAGE_SIZE, session);
  sent_count++;
  if (sent.result) return false;
  const bool is_answered = wait_for(sent.x[1], MILLISECOND) == 0;
  SVC(CloseHandle, sent.x[1]);
  return is_answered;
}

// A page stays locked for as long as its request is not answered.
static u32* blank_message(void) {
  static u32 page;
  for (int tries = 0; query_memory(message_pages + page * PAGE_SIZE).attribute; page = (page + 1) % MESSAGE_PAGES) {
    if (++tries > MESSAGE_PAGES) require(LimitReached);
  }
  return memset(message_pages + page * PAGE_SIZE, 0, 0x200);
}

// Notes what a reply says, and closes its handles. Returns the object that it gave, if any.
static Object digest_reply(u32* reply, const Object* object, const Command* command) {
  const u32 special = reply[1] >> 31 ? reply[2] : 0, copied = special >> 1 & 15, handles = copied + (special >> 5 & 15);
  const u32* const payload =
      cmif_payload(reply + 2 + !!special + handles + 2 * (reply[0] >> 16 & 15)) + (object->id ? 4 : 0);
  const bool is_success = payload[0] == OUT_MAGIC && payload[2] == 0;
  Object created = {};
  success_count += is_success;
  if (is_success && command->out_size) heard[below(COUNT_OF(heard))] = payload[4 + below((command->out_size + 3) / 4)];
  if (is_success && command->out_table >= 0) {
    const u32 id = object->id ? *(u32*)((u8*)(payload + 4) + command->out_size) : 0;
    created = (Object){id ? object->session : reply[3 + copied], id, command->out_table};
  }
  for (u32 index = 0; index < handles; index++) {
    if (reply[3 + index] != created.session) SVC(CloseHandle, reply[3 + index]);
  }
  return created;
}

static const Command* command_of(const Object* object, u32 id) {
  const Interface table = ipc_plan->interfaces[object->table];
  for (u32 index = table.first; index < table.first + table.count; index++) {
    if (ipc_plan->commands[index].id == id) return &ipc_plan->commands[index];
  }
  return 0;
}

// Mostly a command of the object in its own shape; else any id in any shape, in any protocol, or plain garbage.
static Object send_some_message(const Object* object) {
  const Interface table = ipc_plan->interfaces[object->table];
  Command command = ipc_plan->commands[table.first + below(table.count)];
  u32 type = TYPE_REQUEST;
  if (one_in(8) || table.count == 0) {
    const u32 id = one_in(2) ? command.id : ONE_OF(below(128), wild_number());
    command = ipc_plan->commands[below(ipc_plan->count.commands)];
    command.id = id, command.out_table = -1;
    if (one_in(2)) type = ONE_OF(TIPC_FIRST_COMMAND + (id & 0xff), 3, 6, id ? TYPE_CONTROL : 0);
    if (type >= TIPC_FIRST_COMMAND) command.id &= 0xff;
  }
  u32* const message = blank_message();
  const Command* const known = command_of(object, command.id);
  if (one_in(30) || (known && known->ends_run)) {
    for (int index = 0; index < 64; index++) message[index] = one_in(2) ? random_bits() : some_word();
    message[0] &= one_in(2) ? 0xffff000d : 0xd;
    command.out_table = -1;
  } else {
    write_message(message, object, &command, type);
  }
  return exchange(object->session, message) ? digest_reply(message, object, &command) : (Object){};
}

static void fuzz_port(const Port* port) {
  Object objects[MAX_OBJECTS] = {{.table = port->table}};
  const bool is_sm = strcmp(port->name, "sm:") == 0;
  objects->session = is_sm ? SUCCEEDS(ConnectToNamedPort, 0, port->name) : open_service(port->name);
  if (one_in(3)) CALL(objects->session, 0, .is_control = true, OUT(objects->id));
  u32 count = 1;
  for (int turn = 0; turn < BURST; turn++) {
    const Object created = send_some_message(&objects[below(count)]);
    if (!created.session) continue;
    // The first of each kind is kept, so that a burst gets down to the deeper interfaces.
    bool is_wanted = count < MAX_OBJECTS;
    for (u32 index = 0; index < count; index++) is_wanted &= objects[index].table != created.table || one_in(8);
    if (is_wanted) objects[count++] = created;
    if (!is_wanted && !created.id) SVC(CloseHandle, created.session);
  }
  while (count--) SVC(CloseHandle, objects[count].session);
}

static void fuzz_messages(const Plan* plan) {
  ipc_plan = plan;
  message_pages = allocate_pages(MESSAGE_PAGES * PAGE_SIZE);
  scratch = allocate_pages(SCRATCH_SLOTS * BUFFER_LIMIT + PAGE_SIZE);
  spare_event = SUCCEEDS(CreateEvent);
  for (u32 index = 0; index < COUNT_OF(transfer_memories); index++) {
    const u64 size = PAGE_SIZE << 3 * index;
    transfer_memories[index] = SUCCEEDS(CreateTransferMemory, 0, allocate_pages(size), size, NONE);
  }
  u32 bursts = 0;
  while (sent_count < plan->count.messages) fuzz_port(&plan->ports[bursts++ % plan->count.ports]);
  CHECK(plan->count.messages == 0 || bursts >= plan->count.ports);
  print("%u messages, %u succeeded", sent_count, success_count);
}
