// A state in shared memory, which two processes change in turn, and wait for each other to change.
#pragma once

#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>

namespace mesh {

class Doorbell {
 public:
  uint32_t state() const { return word_.load() & ~kSleeping; }

  // Returns false, and does nothing, if the state is not `from`.
  bool Change(uint32_t from, uint32_t to) {
    uint32_t seen = from;
    while (!word_.compare_exchange_weak(seen, to)) {
      if ((seen & ~kSleeping) != from) return false;
    }
    if (seen & kSleeping) syscall(SYS_futex, &word_, FUTEX_WAKE, 1);
    return true;
  }

  // Returns the state, which is still `from` if the time is up or a signal came.
  uint32_t AwaitChange(uint32_t from, const timespec* limit) {
    uint32_t seen = from;
    const uint32_t asleep = from | kSleeping;
    if (word_.compare_exchange_strong(seen, asleep) || seen == asleep) {
      syscall(SYS_futex, &word_, FUTEX_WAIT, asleep, limit);
    }
    return state();
  }

 private:
  static constexpr uint32_t kSleeping = 1u << 31;
  std::atomic<uint32_t> word_;
};

// Waking a process on another core costs more than most turns take, above all in a virtual machine. So a waiter first
// keeps looking for a while, unless that has been in vain lately. Between looks it gives way to whoever needs the core.
class Vigil {
 public:
  void Keep(const Doorbell& doorbell, uint32_t from) {
    if (misses_ == kMaxMisses && ++skipped_ % kProbeInterval != 0) return;
    const Clock::time_point start = Clock::now();
    if (start < crowded_until_) return;
    Clock::time_point now = start;
    for (; doorbell.state() == from && now - start < kLength; now = Clock::now()) sched_yield();
    misses_ = now - start < kLength ? 0 : std::min(misses_ + 1, kMaxMisses);
    // A sleeper gets its core back at once, while one who gives way waits out the other's time slice.
    if (now - start > 4 * kLength) crowded_until_ = now + kCrowdedPause;
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr std::chrono::microseconds kLength{200};
  static constexpr std::chrono::milliseconds kCrowdedPause{50};
  static constexpr int kMaxMisses = 8;
  static constexpr unsigned kProbeInterval = 16;

  Clock::time_point crowded_until_;
  int misses_ = 0;
  unsigned skipped_ = 0;
};

}  // namespace mesh
