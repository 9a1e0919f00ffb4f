// Layouts and pipelines.
#pragma once

#include "device.h"

inline uint32_t CreateSetLayout(Device& device, const Fields& in) {
  const auto bindings = in.List<VkDescriptorSetLayoutBinding>("bindings", [](const Fields& it) {
    return VkDescriptorSetLayoutBinding{it.Get("binding"), it.Get<VkDescriptorType>("type"), 1, it.Get("stage")};
  });
  const VkDescriptorSetLayoutCreateInfo info{
      VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, {}, 0, Count(bindings), bindings.data()};
  return device.Create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, info);
}

inline uint32_t CreatePipelineLayout(Device& device, const Fields& in) {
  const auto set = device.Get<VkDescriptorSetLayout>(in.Get("set"));
  const VkPipelineLayoutCreateInfo info{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, {}, 0, 1, &set};
  return device.Create(vkCreatePipelineLayout, vkDestroyPipelineLayout, info);
}

inline VkPipelineShaderStageCreateInfo StageOf(Device& device, const Fields& in) {
  return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
          .stage = in.Get<VkShaderStageFlagBits>("stage"),
          .module = device.Get<VkShaderModule>(in.Get("module")),
          .pName = "main"};
}

inline uint32_t AddPipeline(Device& device, VkPipeline pipeline) {
  return device.Add(pipeline, [&device, pipeline] { vkDestroyPipeline(device.handle, pipeline, nullptr); });
}

inline uint32_t CreateComputePipeline(Device& device, const Fields& in) {
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = StageOf(device, in),
                                         .layout = device.Get<VkPipelineLayout>(in.Get("layout"))};
  VkPipeline pipeline;
  Check(vkCreateComputePipelines(device.handle, nullptr, 1, &info, nullptr, &pipeline), "vkCreateComputePipelines");
  return AddPipeline(device, pipeline);
}

inline VkStencilOpState StencilOf(const Fields& in) {
  return {in.Get<VkStencilOp>("fail"), in.Get<VkStencilOp>("pass"), in.Get<VkStencilOp>("depthFail"),
          in.Get<VkCompareOp>("compare")};
}

inline VkPipelineColorBlendAttachmentState BlendOf(const Fields& in) {
  VkPipelineColorBlendAttachmentState state{.blendEnable = in.Has("blend"), .colorWriteMask = in.Get("writeMask")};
  // Source, destination and operation, for colour and then for alpha: the order of the struct.
  if (state.blendEnable) std::memcpy(&state.srcColorBlendFactor, in.Numbers("blend").data(), 6 * sizeof(uint32_t));
  return state;
}

inline uint32_t CreateGraphicsPipeline(Device& device, const Fields& in) {
  const auto stages =
      in.List<VkPipelineShaderStageCreateInfo>("stages", [&](const Fields& it) { return StageOf(device, it); });

  std::vector<VkVertexInputBindingDivisorDescriptionEXT> divisors;
  const auto buffers = in.List<VkVertexInputBindingDescription>("vertexBuffers", [&](const Fields& it) {
    if (it.Get("divisor") > 1) divisors.push_back({it.Get("binding"), it.Get("divisor")});
    return VkVertexInputBindingDescription{it.Get("binding"), it.Get("stride"),
                                           VkVertexInputRate(it.Get("divisor") > 0)};
  });
  const auto attributes = in.List<VkVertexInputAttributeDescription>("attributes", [](const Fields& it) {
    return VkVertexInputAttributeDescription{it.Get("location"), it.Get("binding"), it.Get<VkFormat>("format"),
                                             it.Get("offset")};
  });
  VkPipelineVertexInputDivisorStateCreateInfoEXT divisor{
      VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT, {}, Count(divisors), divisors.data()};
  VkPipelineVertexInputStateCreateInfo input{.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                                             .vertexBindingDescriptionCount = Count(buffers),
                                             .pVertexBindingDescriptions = buffers.data(),
                                             .vertexAttributeDescriptionCount = Count(attributes),
                                             .pVertexAttributeDescriptions = attributes.data()};
  if (!divisors.empty()) Chain(input, divisor);
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = in.Get<VkPrimitiveTopology>("topology"),
      .primitiveRestartEnable = in.Get("restarts")};
  const VkPipelineTessellationDomainOriginStateCreateInfo origin{
      VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_DOMAIN_ORIGIN_STATE_CREATE_INFO,
      {},
      VK_TESSELLATION_DOMAIN_ORIGIN_UPPER_LEFT};
  const VkPipelineTessellationStateCreateInfo tessellation{VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO,
                                                           &origin, 0, in.Get("patchSize")};
  const VkPipelineViewportStateCreateInfo viewport{.sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
                                                   .viewportCount = in.Get("viewportCount"),
                                                   .scissorCount = in.Get("viewportCount")};

  VkPipelineRasterizationStateCreateInfo raster{.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                                                .depthClampEnable = in.Get("clampsDepth"),
                                                .rasterizerDiscardEnable = in.Get("discards"),
                                                .polygonMode = in.Get<VkPolygonMode>("polygonMode"),
                                                .cullMode = in.Get("cullMode"),
                                                .frontFace = in.Get<VkFrontFace>("frontFace"),
                                                .depthBiasEnable = in.Get("biasesDepth")};
  VkPipelineRasterizationProvokingVertexStateCreateInfoEXT provoking{
      VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
      {},
      VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT};
  if (in.Get("lastVertexProvokes")) Chain(raster, provoking);
  const VkSampleMask sample_mask = in.Get("sampleMask");
  const VkPipelineMultisampleStateCreateInfo multisample{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
      .rasterizationSamples = in.Get<VkSampleCountFlagBits>("samples"),
      .sampleShadingEnable = in.Get("shadesSamples"),
      .minSampleShading = 1,
      .pSampleMask = &sample_mask,
      .alphaToCoverageEnable = in.Get("alphaToCoverage"),
      .alphaToOneEnable = in.Get("alphaToOne")};

  VkPipelineDepthStencilStateCreateInfo depth{.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                                              .depthTestEnable = in.Has("depthCompare"),
                                              .depthWriteEnable = in.Get("writesDepth"),
                                              .depthCompareOp = in.Get<VkCompareOp>("depthCompare"),
                                              .depthBoundsTestEnable = in.Get("testsDepthBounds"),
                                              .stencilTestEnable = in.Has("stencil")};
  if (depth.stencilTestEnable) {
    depth.front = StencilOf(in.Child("stencil").Child("front"));
    depth.back = StencilOf(in.Child("stencil").Child("back"));
  }
  const auto blends = in.List<VkPipelineColorBlendAttachmentState>("colors", BlendOf);
  const auto formats = in.List<VkFormat>("colors", [](const Fields& it) { return it.Get<VkFormat>("format"); });
  const VkPipelineColorBlendStateCreateInfo blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                  .logicOpEnable = in.Has("logicOp"),
                                                  .logicOp = in.Get<VkLogicOp>("logicOp"),
                                                  .attachmentCount = Count(blends),
                                                  .pAttachments = blends.data()};
  const VkPipelineRenderingCreateInfo rendering{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                .colorAttachmentCount = Count(formats),
                                                .pColorAttachmentFormats = formats.data(),
                                                .depthAttachmentFormat = in.Get<VkFormat>("depthFormat"),
                                                .stencilAttachmentFormat = in.Get<VkFormat>("stencilFormat")};

  // All that Vulkan 1.0 lets be dynamic, from the viewports to the stencil reference.
  std::vector<VkDynamicState> states;
  for (int state = 0; state <= VK_DYNAMIC_STATE_STENCIL_REFERENCE; state++) states.push_back(VkDynamicState(state));
  const VkPipelineDynamicStateCreateInfo dynamic{
      VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, {}, 0, Count(states), states.data()};

  const VkGraphicsPipelineCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
      .pNext = &rendering,
      .stageCount = Count(stages),
      .pStages = stages.data(),
      .pVertexInputState = &input,
      .pInputAssemblyState = &assembly,
      .pTessellationState = tessellation.patchControlPoints ? &tessellation : nullptr,
      .pViewportState = &viewport,
      .pRasterizationState = &raster,
      .pMultisampleState = &multisample,
      .pDepthStencilState = &depth,
      .pColorBlendState = &blend,
      .pDynamicState = &dynamic,
      .layout = device.Get<VkPipelineLayout>(in.Get("layout"))};
  VkPipeline pipeline;
  Check(vkCreateGraphicsPipelines(device.handle, nullptr, 1, &info, nullptr, &pipeline), "vkCreateGraphicsPipelines");
  return AddPipeline(device, pipeline);
}
