// The shared memory through which the kernel drives cpu-core. kernel/cpu/mailbox.ts is the TypeScript view of it.
//
// The two sides take turns, and only the side whose turn it is touches anything but the doorbell. Numbers are doubles,
// which TypeScript reads without conversion, and which hold every guest address exactly.
#pragma once

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>

namespace cpu {

enum class Side : uint32_t { Kernel, Cpu };

class Doorbell {
 public:
  void PassTo(Side side) {
    if (word_.exchange(static_cast<uint32_t>(side)) & kSleeping) syscall(SYS_futex, &word_, FUTEX_WAKE, 1);
  }

  // Returns false if the turn has not come within the time limit, or a signal came first.
  bool Await(Side side, const timespec* limit) {
    const auto is_ours = [&] { return (word_.load() & ~kSleeping) == static_cast<uint32_t>(side); };
    // Most turns are shorter than a sleep and a wake-up, but spinning is a loss where the peer needs this core.
    if (spin_credit_ > 0 || ++unspun_ % kProbeInterval == 0) {
      const auto end = std::chrono::steady_clock::now() + kSpinTime;
      while (!is_ours() && std::chrono::steady_clock::now() < end) Relax();
      spin_credit_ = is_ours() ? kFullCredit : std::max(spin_credit_ - 1, 0);
    }
    uint32_t theirs = static_cast<uint32_t>(side) ^ 1;
    const uint32_t asleep = theirs | kSleeping;
    if (word_.compare_exchange_strong(theirs, asleep) || theirs == asleep) {
      syscall(SYS_futex, &word_, FUTEX_WAIT, asleep, limit);
    }
    return is_ours();
  }

 private:
  static constexpr uint32_t kSleeping = 2;
  static constexpr std::chrono::microseconds kSpinTime{15};
  static constexpr int kFullCredit = 8;
  static constexpr unsigned kProbeInterval = 16;

  static void Relax() {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
  }

  // Each side has its own.
  static inline int spin_credit_ = kFullCredit;
  static inline unsigned unspun_ = 0;

  std::atomic<uint32_t> word_;
};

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
  Doorbell doorbell;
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
