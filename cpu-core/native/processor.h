// Runs the threads of one guest process on dynarmic.
#pragma once

#include <dynarmic/interface/A64/a64.h>
#include <dynarmic/interface/exclusive_monitor.h>

#include <unordered_set>
#include <utility>

#include "address_space.h"
#include "compiled_pages.h"
#include "instructions.h"

namespace cpu {

class Processor final : Dynarmic::A64::UserCallbacks {
 public:
  AddressSpace space;
  CompiledPages compiled{space};

  Processor(PhysicalMemory memory, Mailbox& mailbox) : space(memory), mailbox_(mailbox) {}

  // Leaves nothing of its process but compiled code. Returns false if it is not fit to serve another.
  bool Recycle() {
    // Dynarmic compiles an access that has once faulted the slow way for ever after, also when its cache is cleared.
    if (!jit_ || has_faulted_) return false;
    space.Clear();
    compiled.Doubt(0, UINT64_MAX);
    breakpoints_.clear();
    last_context_ = nullptr;
    return true;
  }

  // A breakpoint replaces the instruction as it is compiled, so the guest's memory stays as it is.
  void SetBreakpoint(uint64_t address, bool is_set) {
    if (is_set) {
      breakpoints_.insert(address);
    } else {
      breakpoints_.erase(address);
    }
    Invalidate(address, kInstructionSize);
  }

  void Execute(ThreadContext& context, bool single_step) {
    compiled.Settle([&](uint64_t page) { Invalidate(page, kPageSize); });
    if (!jit_ || (!last_context_ && compiled.IsMostlyWaste())) StartAfresh();
    if (compiled.IsFull()) InvalidateAll();
    Load(context);
    uncertain_stops_.clear();
    stop_ = Stop::BudgetSpent;
    stop_pc_.reset();
    executed_ = 0;
    if (single_step) {
      if (!StepEndsSlice() && stop_ == Stop::BudgetSpent) stop_ = Stop::Stepped;
    } else if (space.IsWatched()) {
      RunStepwise();
    } else {
      // An invalidation ends a run early, and is carried out between runs.
      do jit_->Run();
      while (stop_ == Stop::BudgetSpent && !MayEndSlice());
    }
    Store(context);
    mailbox_.stop = static_cast<double>(stop_);
    mailbox_.executed = executed_;
  }

 private:
  using VAddr = Dynarmic::A64::VAddr;
  using Vector = Dynarmic::A64::Vector;
  using Exception = Dynarmic::A64::Exception;
  using HaltReason = Dynarmic::HaltReason;

  static constexpr uint64_t kInstructionSize = 4;
  static constexpr uint64_t kCacheLineSize = 64;
  static constexpr uint32_t kBrkInstruction = 0xd4200000;
  static constexpr int64_t kMaxExtension = 256;

  void Invalidate(uint64_t address, uint64_t size) {
    if (jit_) jit_->InvalidateCacheRange(address, size);
  }

  void InvalidateAll() {
    jit_->ClearCache();
    compiled.Clear();
  }

  void StartAfresh() {
    jit_.emplace(Configure());
    compiled.Clear();
  }

  int64_t BudgetLeft() const { return static_cast<int64_t>(mailbox_.budget) - static_cast<int64_t>(executed_); }

  // Dynarmic looks at the budget after a return, and before it reads the counter, only if the code that follows is not
  // compiled yet. A slice goes on past those places, so that its end does not depend on what an earlier run has
  // compiled or a debugger has invalidated. Only a loop that keeps coming back to one ends there.
  bool MayEndSlice() {
    if (BudgetLeft() > 0) return false;
    const VAddr pc = jit_->GetPC();
    const bool is_uncertain = pc == jit_->GetRegister(30) || ReadsCounter(CodeAt(pc).value_or(0));
    if (!is_uncertain) return true;
    const bool is_loop = !uncertain_stops_.insert(pc).second;
    return is_loop && BudgetLeft() < -kMaxExtension;
  }

  // Takes no notice of a breakpoint. Returns whether a slice that ran freely would have ended here.
  bool StepEndsSlice() {
    const uint32_t instruction = CodeAt(jit_->GetPC()).value_or(0);
    is_stepping_ = true;
    jit_->Step();
    is_stepping_ = false;
    if (const auto address = std::exchange(late_hit_, std::nullopt)) Note(Stop::Watchpoint, *address);
    return ChecksBudget(instruction) && MayEndSlice();
  }

  // A block that a watchpoint cuts short is not counted, and the clock would lose its instructions.
  void RunStepwise() {
    do {
      if (breakpoints_.contains(jit_->GetPC())) return Note(Stop::Breakpoint, jit_->GetPC());
    } while (!StepEndsSlice() && stop_ == Stop::BudgetSpent);
  }

  Dynarmic::A64::UserConfig Configure() {
    Dynarmic::A64::UserConfig config{};
    config.callbacks = this;
    config.global_monitor = &monitor_;
    config.cntfrq_el0 = 19'200'000;
    config.tpidr_el0 = &tpidr_;
    config.tpidrro_el0 = &tpidrro_;
    config.fastmem_pointer = space.arena();
    config.fastmem_address_space_bits = kAddressBits;
    config.silently_mirror_fastmem = false;
    config.fastmem_exclusive_access = true;
    config.define_unpredictable_behaviour = true;
    // A fault stops at its instruction with exact registers, as crash reports and exception handlers need.
    config.check_halt_on_memory_access = true;
    // Its one pass reads on from an undefined instruction to the next defined one, which can take minutes.
    config.optimizations &= ~Dynarmic::OptimizationFlag::MiscIROpt;
    // This drops only the lock around exclusive accesses, which a monitor with one processor does not need.
    config.unsafe_optimizations = true;
    config.optimizations |= Dynarmic::OptimizationFlag::Unsafe_IgnoreGlobalMonitor;
    config.code_cache_size = 256 << 20;
    return config;
  }

  void Load(const ThreadContext& context) {
    if (&context != last_context_) {
      jit_->ClearExclusiveState();
      monitor_.Clear();
    }
    last_context_ = &context;
    jit_->SetRegisters(context.x);
    jit_->SetVectors(context.v);
    jit_->SetSP(context.sp);
    jit_->SetPC(context.pc);
    jit_->SetPstate(context.pstate);
    jit_->SetFpcr(context.fpcr);
    jit_->SetFpsr(context.fpsr);
    tpidr_ = context.tpidr;
    tpidrro_ = context.tpidrro;
  }

  void Store(ThreadContext& context) const {
    context.x = jit_->GetRegisters();
    context.v = jit_->GetVectors();
    context.sp = jit_->GetSP();
    context.pc = stop_pc_.value_or(jit_->GetPC());
    context.pstate = jit_->GetPstate();
    context.fpcr = jit_->GetFpcr();
    context.fpsr = jit_->GetFpsr();
    context.tpidr = tpidr_;
  }

  // The first cause counts.
  void Note(Stop stop, uint64_t address) {
    if (stop_ != Stop::BudgetSpent) return;
    stop_ = stop;
    mailbox_.fault_address = address;
  }

  void Halt(Stop stop, uint64_t address) {
    Note(stop, address);
    jit_->HaltExecution(HaltReason::MemoryAbort);
  }

  void HaltAt(Stop stop, VAddr pc) {
    if (stop_ == Stop::BudgetSpent) stop_pc_ = pc;
    Halt(stop, pc);
  }

  // Moves a value that may straddle two pages. On a fault nothing is moved.
  bool Access(VAddr address, void* value, uint64_t size, Permission access, bool is_exclusive = false) {
    // Dynarmic's load-acquire writes, so it comes here for read-only memory such as hid's, in every run alike.
    has_faulted_ |= access != kRead;
    const uint64_t head = std::min(size, kPageSize - address % kPageSize);
    uint8_t* const first = space.Translate(address, access);
    uint8_t* const second = head < size ? space.Translate(address + head, access) : first;
    if (!first || !second) {
      has_faulted_ = true;
      Halt(access == kWrite ? Stop::WriteFault : Stop::ReadFault, first ? address + head : address);
      return false;
    }
    if (const auto* watched = space.FindWatchpoint(address, size, access)) {
      mailbox_.detail = access;
      if (!is_exclusive) {
        Halt(Stop::Watchpoint, std::max(address, watched->address));
        return false;
      }
      // An exclusive store cannot be tried again, so its hit is reported after it.
      late_hit_ = std::max(address, watched->address);
    }
    for (uint64_t index = 0; index < size; index++) {
      uint8_t& guest = index < head ? first[index] : second[index - head];
      uint8_t& host = static_cast<uint8_t*>(value)[index];
      (access == kWrite ? guest : host) = access == kWrite ? host : guest;
    }
    return true;
  }

  template <typename T>
  T Read(VAddr address) {
    T value{};
    Access(address, &value, sizeof value, kRead);
    return value;
  }

  bool Write(VAddr address, auto value) { return Access(address, &value, sizeof value, kWrite); }

  bool Commit(VAddr address, auto value) { return Access(address, &value, sizeof value, kWrite, true); }

  bool IsBreakpoint(VAddr address) const { return !is_stepping_ && breakpoints_.contains(address); }

  std::optional<uint32_t> CodeAt(VAddr address) const {
    const uint8_t* const code = address % kInstructionSize ? nullptr : space.Translate(address, kExecute);
    if (!code) return std::nullopt;
    uint32_t instruction;
    std::memcpy(&instruction, code, sizeof instruction);
    return instruction;
  }

  std::optional<uint32_t> MemoryReadCode(VAddr address) override {
    auto instruction = CodeAt(address);
    if (instruction && IsBreakpoint(address)) instruction = kBrkInstruction;
    compiled.NoteRead(address, instruction);
    return instruction;
  }

  uint8_t MemoryRead8(VAddr address) override { return Read<uint8_t>(address); }
  uint16_t MemoryRead16(VAddr address) override { return Read<uint16_t>(address); }
  uint32_t MemoryRead32(VAddr address) override { return Read<uint32_t>(address); }
  uint64_t MemoryRead64(VAddr address) override { return Read<uint64_t>(address); }
  Vector MemoryRead128(VAddr address) override { return Read<Vector>(address); }

  void MemoryWrite8(VAddr address, uint8_t value) override { Write(address, value); }
  void MemoryWrite16(VAddr address, uint16_t value) override { Write(address, value); }
  void MemoryWrite32(VAddr address, uint32_t value) override { Write(address, value); }
  void MemoryWrite64(VAddr address, uint64_t value) override { Write(address, value); }
  void MemoryWrite128(VAddr address, Vector value) override { Write(address, value); }

  // Only one thread runs at a time, and a switch clears the monitor, so nobody can have come in between.
  bool MemoryWriteExclusive8(VAddr address, uint8_t value, uint8_t) override { return Commit(address, value); }
  bool MemoryWriteExclusive16(VAddr address, uint16_t value, uint16_t) override { return Commit(address, value); }
  bool MemoryWriteExclusive32(VAddr address, uint32_t value, uint32_t) override { return Commit(address, value); }
  bool MemoryWriteExclusive64(VAddr address, uint64_t value, uint64_t) override { return Commit(address, value); }
  bool MemoryWriteExclusive128(VAddr address, Vector value, Vector) override { return Commit(address, value); }

  void InterpreterFallback(VAddr pc, size_t) override { HaltAt(Stop::Undefined, pc); }

  void CallSVC(uint32_t number) override {
    mailbox_.detail = number;
    Halt(Stop::Svc, 0);
  }

  void ExceptionRaised(VAddr pc, Exception exception) override {
    switch (exception) {
      case Exception::WaitForInterrupt:
      case Exception::WaitForEvent:
      case Exception::SendEvent:
      case Exception::SendEventLocal:
      case Exception::Yield:
        return;
      case Exception::Breakpoint:
        if (!IsBreakpoint(pc)) return HaltAt(Stop::Brk, pc);
        // The block's count is yet to be added, and will include the stand-in.
        executed_--;
        return HaltAt(Stop::Breakpoint, pc);
      case Exception::NoExecuteFault:
        return HaltAt(Stop::ExecuteFault, pc);
      default:
        return HaltAt(Stop::Undefined, pc);
    }
  }

  void InstructionCacheOperationRaised(Dynarmic::A64::InstructionCacheOperation operation, VAddr address) override {
    if (operation == Dynarmic::A64::InstructionCacheOperation::InvalidateByVAToPoU) {
      Invalidate(address & ~(kCacheLineSize - 1), kCacheLineSize);
    } else {
      InvalidateAll();
    }
  }

  void AddTicks(uint64_t ticks) override { executed_ += ticks; }

  uint64_t GetTicksRemaining() override { return std::max<int64_t>(BudgetLeft(), 0); }

  // 625 ns are exactly 12 ticks.
  uint64_t GetCNTPCT() override { return (static_cast<uint64_t>(mailbox_.now_ns) + executed_) * 12 / 625; }

  Mailbox& mailbox_;
  Dynarmic::ExclusiveMonitor monitor_{1};
  std::optional<Dynarmic::A64::Jit> jit_;
  std::unordered_set<uint64_t> breakpoints_;
  std::unordered_set<uint64_t> uncertain_stops_;
  const ThreadContext* last_context_ = nullptr;
  uint64_t tpidr_ = 0;
  uint64_t tpidrro_ = 0;
  uint64_t executed_ = 0;
  Stop stop_ = Stop::BudgetSpent;
  std::optional<VAddr> stop_pc_;
  std::optional<VAddr> late_hit_;
  bool is_stepping_ = false;
  bool has_faulted_ = false;
};

}  // namespace cpu
