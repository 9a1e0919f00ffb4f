#include "runtime.h"

enum { TYPE_REQUEST = 4, TYPE_CONTROL = 5, IN_MAGIC = 0x49434653, HEADER_WORDS = 4, PADDING_WORDS = 4 };
enum { SM_REGISTER_CLIENT = 0, SM_GET_SERVICE = 1 };

#define COUNT_SET(array, is_set)                                         \
  ({                                                                     \
    u32 count_ = 0;                                                      \
    while (count_ < COUNT_OF(array) && (array)[count_] is_set) count_++; \
    count_;                                                              \
  })

static u32* put_buffers(u32* at, const Span* spans, u32 count, u32 mode) {
  for (u32 index = 0; index < count; index++) {
    const u64 address = (u64)spans[index].data, size = spans[index].size;
    *at++ = size;
    *at++ = address;
    *at++ = mode | (address >> 36 & 7) << 2 | (size >> 32 & 15) << 24 | (address >> 32 & 15) << 28;
  }
  return at;
}

static u32* align_payload(u32* at) { return (u32*)(((u64)at + 15) & -16ul); }

static void write_request(u32* at, u32 command, const Request* request) {
  const u32 x = COUNT_SET(request->pointers, .data), a = COUNT_SET(request->send, .data);
  const u32 b = COUNT_SET(request->receive, .data), w = COUNT_SET(request->exchange, .data);
  const u32 c = COUNT_SET(request->receive_list, .data);
  const u32 copied = COUNT_SET(request->copy_handles, ), moved = COUNT_SET(request->move_handles, );
  const u32 special = request->send_process_id | copied << 1 | moved << 5;
  const u32 size_table = (4 * (PADDING_WORDS + HEADER_WORDS) + request->in.size + 1) & -2u;
  const u32 raw_words = (size_table + 2 * c + 3) / 4;

  *at++ = (request->is_control ? TYPE_CONTROL : TYPE_REQUEST) | x << 16 | a << 20 | b << 24 | w << 28;
  *at++ = raw_words | (c ? c + 2 : 0) << 10 | (u32)(special != 0) << 31;
  if (special) *at++ = special;
  if (request->send_process_id) at += 2;
  for (u32 index = 0; index < copied; index++) *at++ = request->copy_handles[index];
  for (u32 index = 0; index < moved; index++) *at++ = request->move_handles[index];
  for (u32 index = 0; index < x; index++) {
    const u64 address = (u64)request->pointers[index].data;
    *at++ = index | (address >> 36 & 7) << 6 | (address >> 32 & 15) << 12 | request->pointers[index].size << 16;
    *at++ = address;
  }
  at = put_buffers(at, request->send, a, request->buffer_mode);
  at = put_buffers(at, request->receive, b, request->buffer_mode);
  at = put_buffers(at, request->exchange, w, request->buffer_mode);

  memset(at, 0, 4 * raw_words);
  u32* const payload = align_payload(at);
  payload[0] = IN_MAGIC;
  payload[2] = command;
  memcpy(payload + HEADER_WORDS, (const void*)request->in.data, request->in.size);
  for (u32 index = 0; index < c; index++) {
    const Span span = request->receive_list[index];
    ((u16*)at)[size_table / 2 + index] = span.size;
    at[raw_words + 2 * index] = (u64)span.data;
    at[raw_words + 2 * index + 1] = (u64)span.data >> 32 | span.size << 16;
  }
}

static Result read_reply(u32* at, const Request* request) {
  const u32 pointers = *at++ >> 16 & 15;
  const u32 special = *at++ >> 31 ? *at++ : 0;
  const u32 handles = (special >> 1 & 15) + (special >> 5 & 15);
  if (request->out_handles) memcpy(request->out_handles, at, handles * sizeof(Handle));
  const u32* const payload = align_payload(at + handles + 2 * pointers);
  if (payload[2] == 0) memcpy((void*)request->out.data, payload + HEADER_WORDS, request->out.size);
  return payload[2];
}

Result call(Handle session, u32 command, const Request* request) {
  write_request(local_region(), command, request);
  return SVC(SendSyncRequest, session).result ?: read_reply(local_region(), request);
}

Handle service_manager(void) {
  static Handle sm;
  if (sm) return sm;
  const SvcReturn connected = SVC(ConnectToNamedPort, 0, "sm:");
  require(connected.result);
  const u64 placeholder = 0;
  require(CALL(connected.x[1], SM_REGISTER_CLIENT, IN(placeholder), .send_process_id = true));
  return sm = connected.x[1];
}

Result try_open_service(const char* name, Handle* session) {
  u64 packed = 0;
  memcpy(&packed, name, strlen(name) < sizeof packed ? strlen(name) : sizeof packed);
  return CALL(service_manager(), SM_GET_SERVICE, IN(packed), .out_handles = session);
}

Handle open_service(const char* name) {
  Handle session;
  require(try_open_service(name, &session));
  return session;
}

Handle open_object(Handle session, u32 command) {
  Handle object;
  require(CALL(session, command, .out_handles = &object));
  return object;
}
