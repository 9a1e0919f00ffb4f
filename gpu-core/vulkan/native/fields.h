// Reads the plain objects that describe Vulkan objects. Their types are in ../addon.ts.
#pragma once

#include <napi.h>
#include <vulkan/vulkan.h>

#include <string>
#include <vector>

class Fields {
 public:
  explicit Fields(Napi::Value value) : object_(value.As<Napi::Object>()) {}

  bool Has(const char* name) const { return !object_.Get(name).IsUndefined(); }
  float Float(const char* name) const { return object_.Get(name).ToNumber().FloatValue(); }
  Fields Child(const char* name) const { return Fields(object_.Get(name)); }

  // A number, an enum or a boolean. What is absent is 0.
  template <typename T = uint32_t>
  T Get(const char* name) const {
    return static_cast<T>(object_.Get(name).ToNumber().Uint32Value());
  }

  template <typename T = uint32_t>
  std::vector<T> Numbers(const char* name) const {
    return Each<T>(name, [](Napi::Value value) { return static_cast<T>(value.ToNumber().Uint32Value()); });
  }

  template <typename T, typename Convert>
  std::vector<T> List(const char* name, Convert convert) const {
    return Each<T>(name, [&](Napi::Value value) { return convert(Fields(value)); });
  }

 private:
  template <typename T, typename Convert>
  std::vector<T> Each(const char* name, Convert convert) const {
    const auto array = object_.Get(name).As<Napi::Array>();
    std::vector<T> values;
    for (uint32_t index = 0; index < array.Length(); index++) values.push_back(convert(array.Get(index)));
    return values;
  }

  Napi::Object object_;
};

template <typename T>
uint32_t Count(const std::vector<T>& values) {
  return static_cast<uint32_t>(values.size());
}

// Puts an extension's struct at the head of a chain.
template <typename Base, typename Extension>
void Chain(Base& base, Extension& extension) {
  extension.pNext = const_cast<void*>(static_cast<const void*>(base.pNext));
  base.pNext = &extension;
}

// Makes a call that reports how many elements there are, and then fills them in.
template <typename T, typename Call>
std::vector<T> Enumerate(Call call) {
  uint32_t count = 0;
  call(&count, nullptr);
  std::vector<T> values(count);
  call(&count, values.data());
  values.resize(count);
  return values;
}
