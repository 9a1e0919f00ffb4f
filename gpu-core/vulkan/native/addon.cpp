// A Vulkan device as an object of functions. It decides nothing: see ../addon.ts for what each one takes.
#include <malloc.h>

#include <memory>

#include "batch.h"
#include "facts.h"
#include "pipelines.h"
#include "resources.h"

namespace {

using Arguments = const Napi::CallbackInfo&;

template <typename Body>
Napi::Function Function(Napi::Env env, Body body) {
  return Napi::Function::New(env, [body](Arguments info) -> Napi::Value {
    try {
      return Napi::Value::From(info.Env(), body(info));
    } catch (const Napi::Error&) {
      throw;
    } catch (const std::exception& error) {
      auto failure = Napi::Error::New(info.Env(), error.what());
      failure.Set("name", "VulkanError");
      throw failure;
    }
  });
}

// lavapipe takes tens of megabytes for each frame and frees them. Handing those back costs a page fault for every page.
void KeepFreedMemory() {
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  // Setting that stops glibc from raising this one by itself.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
}

Napi::Object Open(Arguments info) {
  KeepFreedMemory();
  const auto env = info.Env();
  const auto device = std::make_shared<Device>();
  device->Open(info[0].As<Napi::String>(), info[1].As<Napi::Boolean>());
  const auto queue = std::make_shared<Queue>(*device);

  auto self = Napi::Object::New(env);
  self["facts"] = Describe(env, *device);
  const std::pair<const char*, uint32_t (*)(Device&, const Fields&)> creators[] = {
      {"createImage", CreateImage},
      {"createImageView", CreateImageView},
      {"createBufferView", CreateBufferView},
      {"createSampler", CreateSampler},
      {"createQueryPool", CreateQueryPool},
      {"createSetLayout", CreateSetLayout},
      {"createPipelineLayout", CreatePipelineLayout},
      {"createComputePipeline", CreateComputePipeline},
      {"createGraphicsPipeline", CreateGraphicsPipeline},
  };
  for (const auto& creator : creators) {
    self[creator.first] = Function(env, [=](Arguments in) { return creator.second(*device, Fields(in[0])); });
  }
  self["createBuffer"] = Function(env, [=](Arguments in) {
    const uint32_t size = in[0].As<Napi::Number>();
    void* data = nullptr;
    auto buffer = Napi::Object::New(in.Env());
    buffer["id"] = CreateBuffer(*device, size, &data);
    buffer["memory"] = Napi::ArrayBuffer::New(in.Env(), data, size);
    return buffer;
  });
  self["createShader"] = Function(env, [=](Arguments in) {
    const auto code = in[0].As<Napi::Uint32Array>();
    const VkShaderModuleCreateInfo module{
        VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, {}, 0, code.ByteLength(), code.Data()};
    return device->Create(vkCreateShaderModule, vkDestroyShaderModule, module);
  });
  self["formatFeatures"] = Function(env, [=](Arguments in) {
    VkFormatProperties format;
    vkGetPhysicalDeviceFormatProperties(device->physical, VkFormat(in[0].As<Napi::Number>().Uint32Value()), &format);
    return format.optimalTilingFeatures | format.bufferFeatures;
  });
  self["destroy"] = Function(env, [=](Arguments in) {
    device->Destroy(in[0].As<Napi::Number>());
    return in.Env().Undefined();
  });
  self["submit"] = Function(env, [=](Arguments in) {
    const auto words = in[0].As<Napi::Uint32Array>();
    Batch(*device, *queue, words.Data(), words.ElementLength()).Submit();
    return in.Env().Undefined();
  });
  self["wait"] = Function(env, [=](Arguments in) { return queue->Wait(in[0].As<Napi::Number>().Int64Value()); });
  self["takeMessages"] = Function(env, [=](Arguments) {
    const std::lock_guard lock(device->messages_mutex);
    return std::exchange(device->messages, {});
  });
  self["close"] = Function(env, [=](Arguments in) {
    device->Close();
    return in.Env().Undefined();
  });
  return self;
}

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  exports["open"] = Function(env, Open);
  return exports;
}

}  // namespace

NODE_API_MODULE(vulkan, Initialize)
