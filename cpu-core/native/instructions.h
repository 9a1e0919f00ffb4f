// The instructions that decide where a slice can end.
#pragma once

#include <cstdint>

namespace cpu {

// MRS of CNTPCT_EL0, which dynarmic always puts at the start of a block.
constexpr bool ReadsCounter(uint32_t instruction) { return (instruction & 0xffffffe0) == 0xd53be020; }

// Whether dynarmic ends a block with it, and then always looks at the budget. After an indirect branch it does not.
constexpr bool ChecksBudget(uint32_t instruction) {
  return (instruction & 0x7c000000) == 0x14000000 ||  // B, BL
         (instruction & 0x7c000000) == 0x34000000 ||  // CBZ, CBNZ, TBZ, TBNZ
         (instruction & 0xff000010) == 0x54000000 ||  // B.cond
         (instruction & 0xfffff0ff) == 0xd50330df ||  // ISB
         (instruction & 0xffffffe0) == 0xd50b7520;    // IC IVAU
}

}  // namespace cpu
