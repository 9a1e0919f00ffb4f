// One guest process's memory, twice over: as a host mapping that compiled code uses directly (fastmem), and as a page
// table for the accesses that fault there.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>
#include <vector>

#include "mesh/native/mailbox.h"

namespace cpu {

constexpr int kAddressBits = 39;
constexpr uint64_t kPageSize = 0x1000;

inline void* MapOrThrow(void* address, size_t size, int protection, int flags, int fd = -1, off_t offset = 0) {
  void* const mapped = mmap(address, size, protection, flags | MAP_NORESERVE, fd, offset);
  if (mapped == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "mmap");
  return mapped;
}

struct PhysicalMemory {
  int fd;
  uint8_t* bytes;
};

class AddressSpace {
 public:
  struct Watchpoint {
    uint64_t address, size;
    uint32_t accesses;
    bool operator==(const Watchpoint&) const = default;
  };

  explicit AddressSpace(PhysicalMemory memory)
      : memory_(memory),
        arena_(static_cast<uint8_t*>(MapOrThrow(nullptr, kArenaSize, PROT_NONE, kAnonymous))),
        pages_(static_cast<Page*>(MapOrThrow(nullptr, kTableSize, PROT_READ | PROT_WRITE, kAnonymous))) {}
  AddressSpace(const AddressSpace&) = delete;
  AddressSpace& operator=(const AddressSpace&) = delete;

  ~AddressSpace() {
    munmap(arena_, kArenaSize);
    munmap(pages_, kTableSize);
  }

  void* arena() const { return arena_; }

  void Map(uint64_t address, uint64_t size, uint64_t physical, uint32_t permission) {
    MapOrThrow(arena_ + address, size, ProtectionOf(permission), MAP_SHARED | MAP_FIXED, memory_.fd, physical);
    for (uint64_t page = 0; page < size / kPageSize; page++) {
      pages_[address / kPageSize + page] = {permission, static_cast<uint32_t>(physical / kPageSize + page)};
    }
    GuardWatchedPages();
  }

  void Unmap(uint64_t address, uint64_t size) {
    MapOrThrow(arena_ + address, size, PROT_NONE, kAnonymous | MAP_FIXED);
    std::fill_n(pages_ + address / kPageSize, size / kPageSize, Page{});
  }

  void Clear() {
    MapOrThrow(arena_, kArenaSize, PROT_NONE, kAnonymous | MAP_FIXED);
    MapOrThrow(pages_, kTableSize, PROT_READ | PROT_WRITE, kAnonymous | MAP_FIXED);
    watchpoints_.clear();
  }

  // The host address of a guest byte, or null if the guest may not use it so.
  uint8_t* Translate(uint64_t address, Permission access) const {
    if (address >> kAddressBits) return nullptr;
    const Page page = pages_[address / kPageSize];
    return page.permission & access ? memory_.bytes + page.frame * kPageSize + address % kPageSize : nullptr;
  }

  void Watch(const Watchpoint& watchpoint) {
    watchpoints_.push_back(watchpoint);
    GuardWatchedPages();
  }

  void Unwatch(const Watchpoint& watchpoint) {
    std::erase(watchpoints_, watchpoint);
    const auto [first, end] = PagesOf(watchpoint);
    for (uint64_t start = first, page = first + 1; page <= end; page++) {
      if (page < end && pages_[page].permission == pages_[start].permission) continue;
      Protect(start, page, ProtectionOf(pages_[start].permission));
      start = page;
    }
    GuardWatchedPages();
  }

  bool IsWatched() const { return !watchpoints_.empty(); }

  const Watchpoint* FindWatchpoint(uint64_t address, uint64_t size, Permission access) const {
    const auto found = std::ranges::find_if(watchpoints_, [&](const Watchpoint& watched) {
      return (watched.accesses & access) && address < watched.address + watched.size &&
             watched.address < address + size;
    });
    return found == watchpoints_.end() ? nullptr : &*found;
  }

 private:
  struct Page {
    uint32_t permission : 3;
    uint32_t frame : 29;
  };

  static constexpr int kAnonymous = MAP_PRIVATE | MAP_ANONYMOUS;
  // The last page is a guard, for an access that starts inside the address space and ends outside it.
  static constexpr size_t kArenaSize = (1ull << kAddressBits) + kPageSize;
  static constexpr size_t kTableSize = kArenaSize / kPageSize * sizeof(Page);

  static int ProtectionOf(uint32_t permission) {
    return (permission & kRead ? PROT_READ : 0) | (permission & kWrite ? PROT_WRITE : 0);
  }

  // The first, and the one after the last.
  static std::pair<uint64_t, uint64_t> PagesOf(const Watchpoint& watched) {
    const uint64_t end = std::min<uint64_t>(watched.address + watched.size, 1ull << kAddressBits);
    return {watched.address / kPageSize, (end + kPageSize - 1) / kPageSize};
  }

  void Protect(uint64_t first, uint64_t end, int protection) {
    mprotect(arena_ + first * kPageSize, (end - first) * kPageSize, protection);
  }

  // Sends every access to a watched page down the slow path.
  void GuardWatchedPages() {
    for (const Watchpoint& watched : watchpoints_) {
      const auto [first, end] = PagesOf(watched);
      Protect(first, end, PROT_NONE);
    }
  }

  PhysicalMemory memory_;
  uint8_t* arena_;
  Page* pages_;
  std::vector<Watchpoint> watchpoints_;
};

}  // namespace cpu
