// What plan.ts writes.
#pragma once

#include "runtime.h"

enum { KIND_NUMBER, KIND_ADDRESS, KIND_SIZE, KIND_TIMEOUT, KIND_FIRST_HANDLE };
enum { CLASS_THREAD, CLASS_PROCESS = 4, CLASS_ANY = 8 };
enum { ANY_HANDLE, PROCESS_HANDLE, TRANSFER_MEMORY_HANDLE };

typedef struct {
  u32 svc_calls, messages, ioctl_calls, svcs, ports, interfaces, commands, ioctls;
} Counts;

typedef struct {
  u32 id, inputs[8], outputs[8];
} Svc;

typedef struct {
  char name[12];
  u32 table;
} Port;

typedef struct {
  u32 first, count;
} Interface;

typedef struct {
  u32 mapped, pointers, unit;
} Buffers;

typedef struct {
  u32 id, ends_run, raw_size, has_process_id, handle_count, handle_kinds[4];
  Buffers in, out;
  u32 exchanges, in_objects, out_size;
  s32 out_table;
} Command;

typedef struct {
  char path[24];
  u32 device, code;
} Ioctl;

typedef struct {
  Counts count;
  const Svc* svcs;
  const Port* ports;
  const Interface* interfaces;
  const Command* commands;
  const Ioctl* ioctls;
} Plan;

static inline Plan parse_plan(const Counts* count) {
  Plan plan = {.count = *count, .svcs = (const Svc*)(count + 1)};
  plan.ports = (const Port*)(plan.svcs + count->svcs);
  plan.interfaces = (const Interface*)(plan.ports + count->ports);
  plan.commands = (const Command*)(plan.interfaces + count->interfaces);
  plan.ioctls = (const Ioctl*)(plan.commands + count->commands);
  return plan;
}
