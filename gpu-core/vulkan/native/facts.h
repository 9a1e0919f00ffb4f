// What a device can do, as DeviceFacts in ../addon.ts.
#pragma once

#include "device.h"

inline Napi::Array ListFeatures(Napi::Env env, const Device& device) {
  auto names = Napi::Array::New(env);
  const auto add = [&](const char* name, bool is_on) {
    if (is_on) names.Set(names.Length(), name);
  };
  const auto& core = device.features.core.features;
#define FEATURE(group, name) add(#name, group.name)
  FEATURE(core, robustBufferAccess);
  FEATURE(core, fullDrawIndexUint32);
  FEATURE(core, imageCubeArray);
  FEATURE(core, independentBlend);
  FEATURE(core, geometryShader);
  FEATURE(core, tessellationShader);
  FEATURE(core, sampleRateShading);
  FEATURE(core, dualSrcBlend);
  FEATURE(core, logicOp);
  FEATURE(core, depthClamp);
  FEATURE(core, depthBiasClamp);
  FEATURE(core, fillModeNonSolid);
  FEATURE(core, depthBounds);
  FEATURE(core, alphaToOne);
  FEATURE(core, multiViewport);
  FEATURE(core, occlusionQueryPrecise);
  FEATURE(core, vertexPipelineStoresAndAtomics);
  FEATURE(core, fragmentStoresAndAtomics);
  FEATURE(core, shaderTessellationAndGeometryPointSize);
  FEATURE(core, shaderImageGatherExtended);
  FEATURE(core, shaderStorageImageReadWithoutFormat);
  FEATURE(core, shaderStorageImageWriteWithoutFormat);
  FEATURE(core, shaderClipDistance);
  FEATURE(core, shaderFloat64);
  FEATURE(core, shaderInt64);
  FEATURE(device.features.of_1_2, samplerMirrorClampToEdge);
  FEATURE(device.features.of_1_2, samplerFilterMinmax);
  FEATURE(device.features.of_1_2, shaderBufferInt64Atomics);
  FEATURE(device.features.border, customBorderColorWithoutFormat);
  FEATURE(device.features.provoking, provokingVertexLast);
#undef FEATURE
  for (const char* name : device.extensions) add(name, true);
  return names;
}

inline Napi::Object Describe(Napi::Env env, const Device& device) {
  const auto& limits = device.properties.limits;
  const auto& core = device.features.core.features;
  VkPhysicalDeviceSubgroupProperties subgroup{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES};
  VkPhysicalDeviceVertexAttributeDivisorPropertiesEXT divisor{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_ATTRIBUTE_DIVISOR_PROPERTIES_EXT, {}, 1};
  VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &subgroup};
  if (device.features.divisor.vertexAttributeInstanceRateDivisor) Chain(properties, divisor);
  vkGetPhysicalDeviceProperties2(device.physical, &properties);

  auto facts = Napi::Object::New(env);
  facts["name"] = std::string(device.properties.deviceName);
  facts["features"] = ListFeatures(env, device);
  facts["subgroupSize"] = subgroup.subgroupSize;
  facts["bufferAlignment"] = std::max({limits.minUniformBufferOffsetAlignment, limits.minStorageBufferOffsetAlignment,
                                       limits.minTexelBufferOffsetAlignment});
  facts["sampleCounts"] = limits.framebufferColorSampleCounts & limits.framebufferDepthSampleCounts &
                          limits.framebufferStencilSampleCounts & limits.framebufferNoAttachmentsSampleCounts;
  facts["maxStorageBufferSize"] = limits.maxStorageBufferRange;
  facts["maxTexelBufferElements"] = limits.maxTexelBufferElements;
  facts["maxUniformBuffers"] = limits.maxPerStageDescriptorUniformBuffers;
  facts["maxStorageBuffers"] = limits.maxPerStageDescriptorStorageBuffers;
  facts["maxSamplers"] = std::min(limits.maxPerStageDescriptorSamplers, limits.maxPerStageDescriptorSampledImages);
  facts["maxStorageImages"] = limits.maxPerStageDescriptorStorageImages;
  facts["maxSharedMemorySize"] = limits.maxComputeSharedMemorySize;
  facts["maxVertexStride"] = limits.maxVertexInputBindingStride;
  facts["maxAttributeOffset"] = limits.maxVertexInputAttributeOffset;
  facts["maxAnisotropy"] = core.samplerAnisotropy ? limits.maxSamplerAnisotropy : 1;
  facts["maxLodBias"] = limits.maxSamplerLodBias;
  facts["maxLineWidth"] = core.wideLines ? limits.lineWidthRange[1] : 1;
  facts["maxVertexAttributes"] = std::min(limits.maxVertexInputAttributes, limits.maxVertexInputBindings);
  facts["maxDivisor"] = divisor.maxVertexAttribDivisor;
  facts["maxGeometryVertices"] = limits.maxGeometryOutputVertices;
  facts["maxGeometryComponents"] = limits.maxGeometryTotalOutputComponents;
  facts["maxColorTargets"] = limits.maxColorAttachments;
  facts["maxUniformBufferSize"] = limits.maxUniformBufferRange;
  facts["maxWorkgroupThreads"] = std::min(
      {limits.maxComputeWorkGroupInvocations, limits.maxComputeWorkGroupSize[0], limits.maxComputeWorkGroupSize[1]});
  facts["maxViewportSize"] = std::min({limits.maxViewportDimensions[0], limits.maxViewportDimensions[1],
                                       limits.maxFramebufferWidth, limits.maxFramebufferHeight});
  facts["maxFramebufferLayers"] = limits.maxFramebufferLayers;
  facts["maxResources"] = limits.maxPerStageResources - limits.maxColorAttachments;
  return facts;
}
