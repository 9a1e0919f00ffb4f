// The thread that answers the kernel's mailbox. Node's own thread stays free for the control link.
#include <fcntl.h>
#include <malloc.h>
#include <napi.h>
#include <sys/stat.h>

#include <map>
#include <memory>
#include <thread>

#include "processor.h"

namespace cpu {
namespace {

class Machine {
 public:
  Machine(PhysicalMemory memory, Mailbox& mailbox) : memory_(memory), mailbox_(mailbox) {}

  [[noreturn]] void Serve() {
    for (mesh::Vigil vigil;;) {
      vigil.Keep(mailbox_.doorbell, kKernelsTurn);
      if (mailbox_.doorbell.AwaitChange(kKernelsTurn, nullptr) != kCpusTurn) continue;
      try {
        TakeTurn();
      } catch (const std::system_error& error) {
        mailbox_.stop = static_cast<double>(Stop::Error);
        mailbox_.detail = error.code().value();
      }
      mailbox_.doorbell.Change(kCpusTurn, kKernelsTurn);
    }
  }

 private:
  Processor& ProcessorOf(int space) {
    std::unique_ptr<Processor>& processor = processors_[space];
    // A run's first process takes over the code that the run before has compiled.
    if (!processor && processors_.size() == 1) processor = std::move(spare_);
    if (!processor) processor = std::make_unique<Processor>(memory_, mailbox_);
    return *processor;
  }

  void Destroy(int space) {
    std::unique_ptr<Processor> processor = std::move(processors_.extract(space).mapped());
    if (processor->Recycle()) spare_ = std::move(processor);
  }

  void NoteWritable(uint64_t physical, uint64_t size) {
    for (const auto& [space, processor] : processors_) processor->compiled.NoteWritable(memory_.bytes + physical, size);
  }

  void TakeTurn() {
    mailbox_.stop = static_cast<double>(Stop::BudgetSpent);
    for (size_t index = 0; index < mailbox_.order_count; index++) CarryOut(mailbox_.orders[index]);
    const auto action = static_cast<Action>(mailbox_.action);
    if (action == Action::None) return;
    ProcessorOf(mailbox_.space).Execute(mailbox_.contexts[mailbox_.context], action == Action::Step);
  }

  void CarryOut(const Order& order) {
    const uint64_t address = order.address, size = order.size;
    const uint32_t permission = order.permission;
    Processor& processor = ProcessorOf(order.space);
    switch (static_cast<OrderKind>(order.kind)) {
      case OrderKind::Map:
        processor.space.Map(address, size, order.physical, permission);
        if (permission & kWrite) NoteWritable(order.physical, size);
        return;
      case OrderKind::Unmap:
        return processor.space.Unmap(address, size);
      case OrderKind::Invalidate:
        return processor.compiled.Doubt(address, size);
      case OrderKind::Destroy:
        return Destroy(order.space);
      case OrderKind::SetBreakpoint:
        return processor.SetBreakpoint(address, true);
      case OrderKind::ClearBreakpoint:
        return processor.SetBreakpoint(address, false);
      case OrderKind::Watch:
        return processor.space.Watch({address, size, permission});
      case OrderKind::Unwatch:
        return processor.space.Unwatch({address, size, permission});
    }
  }

  PhysicalMemory memory_;
  Mailbox& mailbox_;
  std::map<int, std::unique_ptr<Processor>> processors_;
  std::unique_ptr<Processor> spare_;
};

PhysicalMemory MapFile(const std::string& path) {
  const int fd = open(path.c_str(), O_RDWR | O_CLOEXEC);
  struct stat status;
  if (fd < 0 || fstat(fd, &status) != 0) throw std::system_error(errno, std::generic_category(), path);
  return {fd, static_cast<uint8_t*>(MapOrThrow(nullptr, status.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd))};
}

// (memoryPath, mailboxPath)
void Start(const Napi::CallbackInfo& info) {
  // Each guest process has a 16 MiB table in dynarmic. Kept in the heap, the next run's needs no new pages.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  try {
    const PhysicalMemory memory = MapFile(info[0].As<Napi::String>());
    auto* const mailbox = reinterpret_cast<Mailbox*>(MapFile(info[1].As<Napi::String>()).bytes);
    std::thread([=] { Machine(memory, *mailbox).Serve(); }).detach();
  } catch (const std::system_error& error) {
    throw Napi::Error::New(info.Env(), error.what());
  }
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  exports["start"] = Napi::Function::New<Start>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(cpu, Init)

}  // namespace cpu
