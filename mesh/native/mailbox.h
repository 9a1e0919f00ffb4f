// The shared memory through which the kernel drives cpu-core. kernel/cpu/mailbox.ts is the TypeScript view of it.
//
// The two sides take turns, and only the side whose turn it is touches anything but the doorbell. Numbers are doubles,
// which TypeScript reads without conversion, and which hold every guest address exactly.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "doorbell.h"

namespace cpu {

// The doorbell's states.
enum Turn : uint32_t { kKernelsTurn, kCpusTurn };

enum class OrderKind { Map, Unmap, Invalidate, Destroy, SetBreakpoint, ClearBreakpoint, Watch, Unwatch };
enum class Action { None, Run, Step };
enum class Stop {
  BudgetSpent,
  Svc,
  ReadFault,
  WriteFault,
  ExecuteFault,
  Undefined,
  Brk,
  Breakpoint,
  Watchpoint,
  Stepped,
  Error
};

enum Permission : uint32_t { kRead = 1, kWrite = 2, kExecute = 4 };

// A change to an address space, carried out before the action.
struct Order {
  double kind, space, address, size, physical, permission;
};

struct ThreadContext {
  std::array<uint64_t, 31> x;
  uint64_t sp, pc;
  uint32_t pstate, reserved;
  std::array<std::array<uint64_t, 2>, 32> v;
  uint32_t fpcr, fpsr;
  uint64_t tpidr, tpidrro, padding;
};

struct Mailbox {
  mesh::Doorbell doorbell;
  // From the kernel. One instruction takes one nanosecond.
  double order_count, action, space, context, now_ns, budget;
  // From cpu-core. The detail is an SVC's number, or the errno of an Error.
  double stop, detail, executed;
  uint64_t fault_address;
  alignas(128) std::array<Order, 256> orders;
  std::array<ThreadContext, 1024> contexts;
};

static_assert(sizeof(ThreadContext) == 0x330 && offsetof(Mailbox, contexts) == 128 + 256 * 48);

}  // namespace cpu
