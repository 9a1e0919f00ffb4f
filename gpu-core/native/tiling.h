// The inner loop of block-linear tiling. ../memory/block-linear.ts describes the layout, and finds the rows.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

struct Rows {
  std::span<uint8_t> tiled;
  std::span<const double> offsets;
  size_t block_size, x, width;
  std::span<uint8_t> linear;
  size_t pitch;
};

constexpr size_t kGobWidth = 64, kGobHeight = 8, kRun = 16;

// As ABSENT_BYTE in ../memory/block-linear.ts.
constexpr uint8_t kAbsent = 0xff;

constexpr size_t OffsetInGob(size_t x) { return (x & 32) << 3 | (x & 16) << 1 | (x & 15); }

// The bytes from `left` to `right` of one row of one GOB. Nothing is written past the end of `tiled`.
template <bool kIsIn>
void CopyPiece(std::span<uint8_t> tiled, size_t start, size_t left, size_t right, uint8_t* linear) {
  if (right - left == kGobWidth && start + OffsetInGob(kGobWidth - 1) < tiled.size()) {
#pragma GCC unroll 4
    for (size_t x = 0; x < kGobWidth; x += kRun) {
      uint8_t* const run = &tiled[start + OffsetInGob(x)];
      std::memcpy(kIsIn ? run : linear + x, kIsIn ? linear + x : run, kRun);
    }
    return;
  }
  for (size_t x = left; x < right; x++, linear++) {
    const size_t at = start + OffsetInGob(x);
    if (!kIsIn) *linear = at < tiled.size() ? tiled[at] : kAbsent;
    if (kIsIn && at < tiled.size()) tiled[at] = *linear;
  }
}

// Goes GOB by GOB, since the pieces of one row are a power of two apart, and would push each other out of the cache.
template <bool kIsIn>
// cppcheck-suppress passedByValue ; every byte that is stored could change what a reference points to
void Copy(const Rows rows) {
  for (size_t top = 0; top < rows.offsets.size(); top += kGobHeight) {
    const size_t count = std::min(kGobHeight, rows.offsets.size() - top);
    size_t starts[kGobHeight];
    for (size_t row = 0; row < count; row++) {
      const double offset = rows.offsets[top + row];
      starts[row] = offset >= 0 && offset < rows.tiled.size() ? size_t(offset) : rows.tiled.size();
    }
    for (size_t left = rows.x, end = rows.x + rows.width, right; left < end; left = right) {
      right = std::min(end, (left / kGobWidth + 1) * kGobWidth);
      for (size_t row = 0; row < count; row++) {
        CopyPiece<kIsIn>(rows.tiled, starts[row] + left / kGobWidth * rows.block_size, left, right,
                         &rows.linear[(top + row) * rows.pitch + left - rows.x]);
      }
    }
  }
}
