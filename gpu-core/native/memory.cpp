// Views of the file of guest memory, and a hash and a tiler that keep up with them.
#include <napi.h>
#include <sys/mman.h>
#include <xxhash.h>

#include <cerrno>
#include <cstring>

#include "tiling.h"

#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
// The same hash, with the widest vectors that the processor has.
#include <xxh_x86dispatch.h>
#endif

namespace {

Napi::Error SystemError(Napi::Env env, const char* what) {
  return Napi::Error::New(env, std::string(what) + ": " + std::strerror(errno));
}

// map(fd, ranges): the ranges, as offset and size in turn, side by side in one ArrayBuffer.
Napi::Value Map(const Napi::CallbackInfo& info) {
  const int file = info[0].As<Napi::Number>();
  const auto ranges = info[1].As<Napi::Float64Array>();
  size_t total = 0;
  for (size_t index = 0; index < ranges.ElementLength(); index += 2) total += ranges[index + 1];

  void* base = mmap(nullptr, total, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (base == MAP_FAILED) throw SystemError(info.Env(), "cannot reserve a view of guest memory");
  auto* next = static_cast<uint8_t*>(base);
  for (size_t index = 0; index < ranges.ElementLength(); index += 2) {
    const size_t size = ranges[index + 1];
    if (mmap(next, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file, ranges[index]) == MAP_FAILED) {
      const auto error = SystemError(info.Env(), "cannot map guest memory");
      munmap(base, total);
      throw error;
    }
    next += size;
  }
  return Napi::ArrayBuffer::New(info.Env(), base, total, [total](Napi::Env, void* data) { munmap(data, total); });
}

// unmap(buffer): frees the view without waiting for the garbage collector.
void Unmap(const Napi::CallbackInfo& info) { info[0].As<Napi::ArrayBuffer>().Detach(); }

// hash(bytes): 53 bits of XXH3, which is what a number holds.
Napi::Value Hash(const Napi::CallbackInfo& info) {
  const auto bytes = info[0].As<Napi::Uint8Array>();
  return Napi::Number::New(info.Env(), XXH3_64bits(bytes.Data(), bytes.ByteLength()) >> 11);
}

// See ../memory/addon.ts.
void CopyRows(const Napi::CallbackInfo& info) {
  const auto bytes = [&](size_t index) {
    auto array = info[index].As<Napi::Uint8Array>();
    return std::span(array.Data(), array.ByteLength());
  };
  const auto number = [&](size_t index) -> size_t { return info[index].As<Napi::Number>().Int64Value(); };
  const auto offsets = info[1].As<Napi::Float64Array>();
  const Rows rows{bytes(0), {offsets.Data(), offsets.ElementLength()}, number(2), number(3), number(4), bytes(5),
                  number(6)};
  if (!rows.offsets.empty() && (rows.offsets.size() - 1) * rows.pitch + rows.width > rows.linear.size()) {
    throw Napi::RangeError::New(info.Env(), "the rows do not fit into their buffer");
  }
  info[7].As<Napi::Boolean>() ? Copy<true>(rows) : Copy<false>(rows);
}

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  exports["map"] = Napi::Function::New(env, Map);
  exports["unmap"] = Napi::Function::New(env, Unmap);
  exports["hash"] = Napi::Function::New(env, Hash);
  exports["copyRows"] = Napi::Function::New(env, CopyRows);
  return exports;
}

}  // namespace

NODE_API_MODULE(gpu_memory, Initialize)
