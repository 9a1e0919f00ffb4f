// A CMIF client.
//
//   u64 size;
//   require(CALL(file, 4, OUT(size)));
#pragma once

#include "types.h"

typedef struct {
  const volatile void* data;
  size_t size;
} Span;

#define SPAN(value) ((Span){&(value), sizeof(value)})
#define IN(value) .in = SPAN(value)
#define OUT(value) .out = SPAN(value)

// Each list of buffers ends at its first null one; a size of 0 with some address sends an empty descriptor.
typedef struct {
  Span in, out;
  Span send[4], receive[4], exchange[1];  // A, B and W
  Span pointers[4], receive_list[4];      // X and C
  u32 buffer_mode;
  bool send_process_id;
  Handle copy_handles[4], move_handles[4];
  // Gets the reply's copied handles, and then its moved ones, among which new objects come first.
  Handle* out_handles;
  // Makes it a control command.
  bool is_control;
} Request;

Result call(Handle session, u32 command, const Request* request);
#define CALL(session, command, ...) call(session, command, &(Request){__VA_ARGS__})

// The session to sm, which is opened on first use.
Handle service_manager(void);
Result try_open_service(const char* name, Handle* session);
// Aborts if it cannot.
Handle open_service(const char* name);
// For a command that takes nothing and gives one object or handle.
Handle open_object(Handle session, u32 command);
