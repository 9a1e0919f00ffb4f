// What TypeScript cannot do: share memory with other processes, and wait on a futex.
#include <fcntl.h>
#include <napi.h>
#include <sys/mman.h>

#include <cstring>

#include "doorbell.h"

namespace mesh {
namespace {

void Check(Napi::Env env, bool succeeded, const char* call) {
  if (!succeeded) throw Napi::Error::New(env, std::string(call) + ": " + std::strerror(errno));
}

// (name) => fd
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
  return Napi::ArrayBuffer::New(env, data, size, [size](Napi::Env, void* mapped) { munmap(mapped, size); });
}

// (fd, offset, size). The range reads as zeros afterwards, and takes no memory.
void Discard(const Napi::CallbackInfo& info) {
  const int64_t offset = info[1].As<Napi::Number>(), size = info[2].As<Napi::Number>();
  const int fd = info[0].As<Napi::Number>();
  Check(info.Env(), fallocate(fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, offset, size) == 0, "fallocate");
}

Doorbell& DoorbellOf(const Napi::CallbackInfo& info) {
  return *static_cast<Doorbell*>(info[0].As<Napi::ArrayBuffer>().Data());
}

uint32_t WordAt(const Napi::CallbackInfo& info, size_t index) { return info[index].As<Napi::Number>(); }

// (buffer) => state
Napi::Value StateOf(const Napi::CallbackInfo& info) { return Napi::Number::New(info.Env(), DoorbellOf(info).state()); }

// (buffer, from, to) => whether it was changed
Napi::Value Change(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), DoorbellOf(info).Change(WordAt(info, 1), WordAt(info, 2)));
}

// (buffer, from, limitMs, keepsVigil) => state. The limit is less than a second.
Napi::Value AwaitChange(const Napi::CallbackInfo& info) {
  static Vigil vigil;
  Doorbell& doorbell = DoorbellOf(info);
  const uint32_t from = WordAt(info, 1);
  const timespec limit{.tv_sec = 0, .tv_nsec = WordAt(info, 2) * 1'000'000l};
  if (info[3].As<Napi::Boolean>()) vigil.Keep(doorbell, from);
  return Napi::Number::New(info.Env(), doorbell.AwaitChange(from, &limit));
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  exports["createMemoryFile"] = Napi::Function::New<CreateMemoryFile>(env);
  exports["mapShared"] = Napi::Function::New<MapShared>(env);
  exports["discard"] = Napi::Function::New<Discard>(env);
  exports["stateOf"] = Napi::Function::New<StateOf>(env);
  exports["change"] = Napi::Function::New<Change>(env);
  exports["awaitChange"] = Napi::Function::New<AwaitChange>(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(shared_memory, Init)

}  // namespace mesh
