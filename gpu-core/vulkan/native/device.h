// The Vulkan device, and the table of objects that JavaScript names by index.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <utility>

#include "fields.h"

inline void Check(VkResult result, const char* what) {
  if (result < VK_SUCCESS)
    throw std::runtime_error(std::string(what) + " failed with VkResult " + std::to_string(result));
}

// Those of an extension that is not there stay off.
struct Features {
  VkPhysicalDeviceFeatures2 core{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
  VkPhysicalDeviceVulkan11Features of_1_1{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES};
  VkPhysicalDeviceVulkan12Features of_1_2{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
  VkPhysicalDeviceVulkan13Features of_1_3{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
  VkPhysicalDeviceCustomBorderColorFeaturesEXT border{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_FEATURES_EXT};
  VkPhysicalDeviceProvokingVertexFeaturesEXT provoking{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROVOKING_VERTEX_FEATURES_EXT};
  VkPhysicalDeviceVertexAttributeDivisorFeaturesEXT divisor{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_ATTRIBUTE_DIVISOR_FEATURES_EXT};
  VkPhysicalDeviceRobustness2FeaturesEXT robustness{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT};
};

struct Device {
  struct Object {
    void* handle = nullptr;
    std::function<void()> destroy;
  };

  VkInstance instance = nullptr;
  VkDebugUtilsMessengerEXT messenger = nullptr;
  VkPhysicalDevice physical = nullptr;
  VkPhysicalDeviceProperties properties{};
  Features features;
  std::vector<const char*> extensions;
  VkDevice handle = nullptr;
  VkQueue queue = nullptr;
  uint32_t queue_family = 0;

  // Index 0 is the null handle.
  std::vector<Object> objects{1};
  std::vector<uint32_t> free_ids;

  std::mutex messages_mutex;
  std::string messages;

  template <typename T>
  T Get(uint32_t id) const {
    return static_cast<T>(objects.at(id).handle);
  }

  uint32_t Add(void* object, std::function<void()> destroy) {
    if (free_ids.empty()) {
      free_ids.push_back(Count(objects));
      objects.emplace_back();
    }
    const uint32_t id = free_ids.back();
    free_ids.pop_back();
    objects[id] = {object, std::move(destroy)};
    return id;
  }

  // For the many pairs of vkCreateX and vkDestroyX that look alike.
  template <typename Info, typename T>
  uint32_t Create(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, T*),
                  void (*destroy)(VkDevice, T, const VkAllocationCallbacks*), const Info& info) {
    T object;
    Check(create(handle, &info, nullptr, &object), "creating an object");
    return Add(object, [=, this] { destroy(handle, object, nullptr); });
  }

  void Destroy(uint32_t id) {
    if (!objects.at(id).destroy) return;
    std::exchange(objects[id], {}).destroy();
    free_ids.push_back(id);
  }

  void Open(const std::string& wanted_name, bool validate) {
    try {
      CreateInstance(validate);
      PickPhysical(wanted_name);
      CreateLogical();
    } catch (...) {
      // The instance outlives this, and its messenger would point here.
      Close();
      throw;
    }
  }

  void Close() {
    // The driver's own thread may still be tidying up after work whose semaphore has passed.
    if (handle) vkDeviceWaitIdle(handle);
    for (uint32_t id = Count(objects); id-- > 1;) Destroy(id);
    if (handle) vkDestroyDevice(std::exchange(handle, {}), nullptr);
    if (messenger)
      Load<PFN_vkDestroyDebugUtilsMessengerEXT>("vkDestroyDebugUtilsMessengerEXT")(instance,
                                                                                   std::exchange(messenger, {}), {});
  }

 private:
  template <typename T>
  T Load(const char* name) const {
    return reinterpret_cast<T>(vkGetInstanceProcAddr(instance, name));
  }

  void CreateInstance(bool validate) {
    const char* layer = "VK_LAYER_KHRONOS_validation";
    const char* extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    const VkApplicationInfo application{VK_STRUCTURE_TYPE_APPLICATION_INFO, {}, "Atoll", 0, {}, 0, VK_API_VERSION_1_3};
    const VkInstanceCreateInfo info{
        VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, {}, 0, &application, validate, &layer, validate, &extension};
    // An instance lasts as long as the process, so that the driver and its threads are never unloaded under it.
    static VkInstance instances[2];
    if (!instances[validate]) Check(vkCreateInstance(&info, nullptr, &instances[validate]), "vkCreateInstance");
    instance = instances[validate];
    if (!validate) return;
    const VkDebugUtilsMessengerCreateInfoEXT listener{
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = [](auto, auto, const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) -> VkBool32 {
          auto& device = *static_cast<Device*>(self);
          const std::lock_guard lock(device.messages_mutex);
          device.messages.append(data->pMessage).append("\n");
          return VK_FALSE;
        },
        .pUserData = this};
    Load<PFN_vkCreateDebugUtilsMessengerEXT>("vkCreateDebugUtilsMessengerEXT")(instance, &listener, {}, &messenger);
  }

  void PickPhysical(const std::string& wanted_name) {
    const auto rank = [](const VkPhysicalDeviceProperties& of) {
      return (of.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) + (of.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU);
    };
    const auto list = [&](auto count, auto out) { vkEnumeratePhysicalDevices(instance, count, out); };
    for (const auto candidate : Enumerate<VkPhysicalDevice>(list)) {
      VkPhysicalDeviceProperties found;
      vkGetPhysicalDeviceProperties(candidate, &found);
      if (found.apiVersion < VK_API_VERSION_1_3 || !std::strstr(found.deviceName, wanted_name.c_str())) continue;
      if (physical && rank(found) <= rank(properties)) continue;
      physical = candidate;
      properties = found;
    }
    if (!physical) throw std::runtime_error("no such device has Vulkan 1.3");
    const auto families = Enumerate<VkQueueFamilyProperties>(
        [&](auto count, auto out) { vkGetPhysicalDeviceQueueFamilyProperties(physical, count, out); });
    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    while ((families.at(queue_family).queueFlags & needed) != needed) queue_family++;
  }

  // Every feature that the device has is turned on, robust access among them.
  void CreateLogical() {
    const auto offered = Enumerate<VkExtensionProperties>(
        [&](auto count, auto out) { vkEnumerateDeviceExtensionProperties(physical, nullptr, count, out); });
    const auto enable = [&](const char* name) {
      const bool is_offered =
          std::ranges::any_of(offered, [&](auto& it) { return !std::strcmp(it.extensionName, name); });
      if (is_offered) extensions.push_back(name);
      return is_offered;
    };
    auto& [all, of_1_1, of_1_2, of_1_3, border, provoking, divisor, robustness] = features;
    Chain(all, of_1_1);
    Chain(all, of_1_2);
    Chain(all, of_1_3);
    if (enable(VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME)) Chain(all, border);
    if (enable(VK_EXT_PROVOKING_VERTEX_EXTENSION_NAME)) Chain(all, provoking);
    if (enable(VK_EXT_VERTEX_ATTRIBUTE_DIVISOR_EXTENSION_NAME)) Chain(all, divisor);
    if (enable(VK_EXT_ROBUSTNESS_2_EXTENSION_NAME)) Chain(all, robustness);
    enable(VK_EXT_SHADER_VIEWPORT_INDEX_LAYER_EXTENSION_NAME);
    enable(VK_EXT_DEPTH_RANGE_UNRESTRICTED_EXTENSION_NAME);
    vkGetPhysicalDeviceFeatures2(physical, &all);

    const float priority = 1;
    const VkDeviceQueueCreateInfo queues{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, {}, 0, queue_family, 1, &priority};
    const VkDeviceCreateInfo info{
        VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &all, 0, 1, &queues, 0, {}, Count(extensions), extensions.data()};
    // A call that fails leaves its result undefined.
    VkDevice created;
    Check(vkCreateDevice(physical, &info, nullptr, &created), "vkCreateDevice");
    handle = created;
    vkGetDeviceQueue(handle, queue_family, 0, &queue);
  }
};
