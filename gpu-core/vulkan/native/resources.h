// Buffers, images, views and samplers.
#pragma once

#include "device.h"

inline VkDeviceMemory Allocate(Device& device, const VkMemoryRequirements& requirements, VkMemoryPropertyFlags needed,
                               VkMemoryPropertyFlags preferred) {
  VkPhysicalDeviceMemoryProperties memory;
  vkGetPhysicalDeviceMemoryProperties(device.physical, &memory);
  for (const auto flags : {needed | preferred, needed}) {
    for (uint32_t type = 0; type < memory.memoryTypeCount; type++) {
      if (!(requirements.memoryTypeBits >> type & 1) || (memory.memoryTypes[type].propertyFlags & flags) != flags)
        continue;
      const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, {}, requirements.size, type};
      VkDeviceMemory allocated;
      if (vkAllocateMemory(device.handle, &info, nullptr, &allocated) == VK_SUCCESS) return allocated;
    }
  }
  throw std::runtime_error("the Vulkan device is out of memory");
}

inline void FreeWith(Device& device, uint32_t id, VkDeviceMemory memory) {
  device.objects[id].destroy = [&device, memory, destroy = device.objects[id].destroy] {
    destroy();
    vkFreeMemory(device.handle, memory, nullptr);
  };
}

// A buffer for any use, which stays mapped at `data`.
inline uint32_t CreateBuffer(Device& device, uint32_t size, void** data) {
  const VkBufferUsageFlags usage = (VK_BUFFER_USAGE_VERTEX_BUFFER_BIT << 1) - 1;
  const VkBufferCreateInfo info{VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, {}, 0, size, usage};
  const uint32_t id = device.Create(vkCreateBuffer, vkDestroyBuffer, info);
  VkMemoryRequirements requirements;
  vkGetBufferMemoryRequirements(device.handle, device.Get<VkBuffer>(id), &requirements);
  const auto memory =
      Allocate(device, requirements, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
               VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
  FreeWith(device, id, memory);
  Check(vkBindBufferMemory(device.handle, device.Get<VkBuffer>(id), memory, 0), "vkBindBufferMemory");
  Check(vkMapMemory(device.handle, memory, 0, size, 0, data), "vkMapMemory");
  return id;
}

// 0 if the device cannot make such an image.
inline uint32_t CreateImage(Device& device, const Fields& in) {
  const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .flags = in.Get("flags"),
                               .imageType = in.Get<VkImageType>("type"),
                               .format = in.Get<VkFormat>("format"),
                               .extent = {in.Get("width"), in.Get("height"), in.Get("depth")},
                               .mipLevels = in.Get("levels"),
                               .arrayLayers = in.Get("layers"),
                               .samples = in.Get<VkSampleCountFlagBits>("samples"),
                               .usage = in.Get("usage")};
  VkImageFormatProperties most;
  if (vkGetPhysicalDeviceImageFormatProperties(device.physical, info.format, info.imageType, info.tiling, info.usage,
                                               info.flags, &most) != VK_SUCCESS ||
      info.extent.width > most.maxExtent.width || info.extent.height > most.maxExtent.height ||
      info.extent.depth > most.maxExtent.depth || info.arrayLayers > most.maxArrayLayers ||
      info.mipLevels > most.maxMipLevels || !(info.samples & most.sampleCounts)) {
    return 0;
  }
  const uint32_t id = device.Create(vkCreateImage, vkDestroyImage, info);
  VkMemoryRequirements requirements;
  vkGetImageMemoryRequirements(device.handle, device.Get<VkImage>(id), &requirements);
  const auto memory = Allocate(device, requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
  FreeWith(device, id, memory);
  Check(vkBindImageMemory(device.handle, device.Get<VkImage>(id), memory, 0), "vkBindImageMemory");
  return id;
}

inline uint32_t CreateImageView(Device& device, const Fields& in) {
  const auto swizzle = in.Numbers<VkComponentSwizzle>("swizzle");
  const VkImageViewUsageCreateInfo usage{VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO, {}, in.Get("usage")};
  const VkImageViewCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
      .pNext = &usage,
      .image = device.Get<VkImage>(in.Get("image")),
      .viewType = in.Get<VkImageViewType>("type"),
      .format = in.Get<VkFormat>("format"),
      .components = {swizzle.at(0), swizzle.at(1), swizzle.at(2), swizzle.at(3)},
      .subresourceRange = {in.Get("aspects"), in.Get("firstLevel"), in.Get("levels"), 0, in.Get("layers")}};
  return device.Create(vkCreateImageView, vkDestroyImageView, info);
}

inline uint32_t CreateBufferView(Device& device, const Fields& in) {
  const VkBufferViewCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                    .buffer = device.Get<VkBuffer>(in.Get("buffer")),
                                    .format = in.Get<VkFormat>("format"),
                                    .offset = in.Get("offset"),
                                    .range = in.Get("size")};
  return device.Create(vkCreateBufferView, vkDestroyBufferView, info);
}

inline uint32_t CreateSampler(Device& device, const Fields& in) {
  const auto wrap = in.Numbers<VkSamplerAddressMode>("wrap");
  VkSamplerCreateInfo info{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                           .magFilter = in.Get<VkFilter>("magFilter"),
                           .minFilter = in.Get<VkFilter>("minFilter"),
                           .mipmapMode = in.Get<VkSamplerMipmapMode>("mipFilter"),
                           .addressModeU = wrap.at(0),
                           .addressModeV = wrap.at(1),
                           .addressModeW = wrap.at(2),
                           .mipLodBias = in.Float("lodBias"),
                           .anisotropyEnable = in.Float("anisotropy") > 1,
                           .maxAnisotropy = in.Float("anisotropy"),
                           .compareEnable = in.Has("compare"),
                           .compareOp = in.Get<VkCompareOp>("compare"),
                           .minLod = in.Float("minLod"),
                           .maxLod = in.Float("maxLod"),
                           .borderColor = in.Get<VkBorderColor>("border")};
  VkSamplerReductionModeCreateInfo reduction{
      VK_STRUCTURE_TYPE_SAMPLER_REDUCTION_MODE_CREATE_INFO, {}, in.Get<VkSamplerReductionMode>("reduction")};
  VkSamplerCustomBorderColorCreateInfoEXT border{VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT};
  if (reduction.reductionMode) Chain(info, reduction);
  if (in.Has("borderWords")) {
    std::copy_n(in.Numbers("borderWords").begin(), 4, border.customBorderColor.uint32);
    Chain(info, border);
  }
  return device.Create(vkCreateSampler, vkDestroySampler, info);
}

inline uint32_t CreateQueryPool(Device& device, const Fields& in) {
  const VkQueryPoolCreateInfo info{
      VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, {}, 0, VK_QUERY_TYPE_OCCLUSION, in.Get("count")};
  return device.Create(vkCreateQueryPool, vkDestroyQueryPool, info);
}
