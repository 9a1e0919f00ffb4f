// What the kernel cannot do from TypeScript: share memory with other processes, and wait on a futex.
#include <fcntl.h>
#include <napi.h>
#include <sys/mman.h>

#include <cstring>

#include "mesh/native/mailbox.h"

namespace cpu {
namespace {

// How long the kernel's event loop can go unattended.
constexpr timespec kPatience{.tv_sec = 0, .tv_nsec = 20'000'000};

void Check(Napi::Env env, bool succeeded, const char* call) {
  if (!succeeded) throw Napi::Error::New(env, std::string(call) + ": " + std::strerror(errno));
}

// (name) => fd. The file has no name in any folder, so it cannot outlive its users.
Napi::Value CreateMemoryFile(const Napi::CallbackInfo& info) {
  const int fd = memfd_create(info[0].As<Napi::String>().Utf8Value().c_str(), MFD_CLOEXEC);
  Check(info.Env(), fd >= 0, "memfd_create");
  return Napi::Number::New(info.Env(), fd);
}

// (fd, size) => buffer. The file is given that size.
Napi::Value MapShared(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const int fd = info[0].As<Napi::Number>();
  const int64_t size = info[1].As<Napi::Number>();
  Check(env, ftruncate(fd, size) == 0, "ftruncate");
  void* const data = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_NORESERVE, fd, 0);
  Check(env, data != MAP_FAILED, "mmap");
  return Napi::ArrayBuffer::New(env, data, size);
}

// (fd, offset, size). The range reads as zeros afterwards, and takes no memory.
void Discard(const Napi::CallbackInfo& info) {
  const int64_t offset = info[1].As<Napi::Number>(), size = info[2].As<Napi::Number>();
  const int fd = info[0].As<Napi::Number>();
  Check(info.Env(), fallocate(fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, offset, size) == 0, "fallocate");
}

Doorbell& DoorbellOf(const Napi::CallbackInfo& info) {
  return static_cast<Mailbox*>(info[0].As<Napi::ArrayBuffer>().Data())->doorbell;
}

// (mailbox) => whether cpu-core has finished its turn
Napi::Value AwaitCpu(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), DoorbellOf(info).Await(Side::Kernel, &kPatience));
}

// (mailbox) => the same, after giving it the turn
Napi::Value CallCpu(const Napi::CallbackInfo& info) {
  DoorbellOf(info).PassTo(Side::Cpu);
  return AwaitCpu(info);
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  exports["createMemoryFile"] = Napi::Function::New<CreateMemoryFile>(env);
  exports["mapShared"] = Napi::Function::New<MapShared>(env);
  exports["discard"] = Napi::Function::New<Discard>(env);
  exports["callCpu"] = Napi::Function::New<CallCpu>(env);
  exports["awaitCpu"] = Napi::Function::New<AwaitCpu>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(kernel, Init)

}  // namespace cpu
