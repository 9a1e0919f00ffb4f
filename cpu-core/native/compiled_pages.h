// A copy of each page that code was compiled from. Compiled code stays for as long as its page reads the same, also
// from one run to the next, so a warm console does not compile a program again.
//
// Invariant: every block was compiled from the copy of its page, unless that page is marked as mixed.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <utility>

#include "address_space.h"

namespace cpu {

class CompiledPages {
 public:
  explicit CompiledPages(const AddressSpace& space) : space_(space) {}

  // For every word that the compiler is given, be it a breakpoint's stand-in, or none where nothing can be executed.
  void NoteRead(uint64_t address, std::optional<uint32_t> word) {
    const uint64_t start = address - address % kPageSize;
    const auto [entry, is_new] = pages_.try_emplace(start);
    Page& page = entry->second;
    if (const uint8_t* const bytes = is_new ? space_.Translate(start, kExecute) : nullptr) {
      std::memcpy(page.words.data(), bytes, kPageSize);
    }
    page.is_mixed |= word != page.words[address % kPageSize / sizeof *word];
  }

  // The range may have changed, or may change back before the next slice.
  void Doubt(uint64_t address, uint64_t size) {
    const auto end = pages_.lower_bound(address + size);
    for (auto entry = pages_.lower_bound(address - address % kPageSize); entry != end; ++entry) {
      entry->second.is_doubted = has_doubts_ = true;
    }
  }

  // Code that can be written to through another address may change with no word from the kernel. Whether a guest
  // that does so sees its old code must not depend on what an earlier run has compiled.
  void NoteWritable(const uint8_t* bytes, uint64_t size) {
    for (auto& [start, page] : pages_) {
      const uint8_t* const own = space_.Translate(start, kExecute);
      if (own >= bytes && own < bytes + size) page.is_mixed = page.is_doubted = has_doubts_ = true;
    }
  }

  // Forgets each doubted page that has changed, and gives its address to `drop`.
  void Settle(auto drop) {
    if (!std::exchange(has_doubts_, false)) return;
    for (auto entry = pages_.begin(); entry != pages_.end();) {
      auto& [start, page] = *entry;
      if (!std::exchange(page.is_doubted, false) || IsCurrent(start, page)) {
        ++entry;
        continue;
      }
      drop(start);
      dropped_count_++;
      entry = pages_.erase(entry);
    }
  }

  // Dynarmic never reuses the room of dropped code, so it is better to start afresh than to keep a little.
  bool IsMostlyWaste() const { return dropped_count_ > pages_.size(); }

  // A guest can make the compiler read from any address, mapped or not.
  bool IsFull() const { return pages_.size() > kMaxPages; }

  void Clear() {
    pages_.clear();
    dropped_count_ = 0;
  }

 private:
  static constexpr size_t kMaxPages = 1 << 15;

  struct Page {
    std::array<uint32_t, kPageSize / sizeof(uint32_t)> words{};
    bool is_mixed = false;
    bool is_doubted = false;
  };

  bool IsCurrent(uint64_t start, const Page& page) const {
    const uint8_t* const bytes = space_.Translate(start, kExecute);
    return bytes && !page.is_mixed && std::memcmp(bytes, page.words.data(), kPageSize) == 0;
  }

  const AddressSpace& space_;
  std::map<uint64_t, Page> pages_;
  size_t dropped_count_ = 0;
  bool has_doubts_ = false;
};

}  // namespace cpu
