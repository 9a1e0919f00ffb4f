// Replays a batch of commands, which ../recorder.ts wrote as words. Vulkan's own structs appear in it as they are.
// Every image stays in the general layout.
#pragma once

#include <array>

#include "queue.h"

// In the order of Op in ../recorder.ts.
enum class Op : uint32_t {
  kBarrier,
  kInitializeImage,
  kBeginRendering,
  kEndRendering,
  kBindPipeline,
  kBindDescriptors,
  kSetViewports,
  kSetRasterValues,
  kBindVertexBuffer,
  kBindIndexBuffer,
  kDraw,
  kDrawIndexed,
  kDispatch,
  kClear,
  kCopyToImage,
  kCopyFromImage,
  kBlit,
  kResolve,
  kResetQuery,
  kBeginQuery,
  kEndQuery,
  kCopyQuery,
};

class Batch {
 public:
  Batch(Device& device, Queue& queue, const uint32_t* words, size_t count)
      : device_(device), queue_(queue), buffer_(queue.Begin()), next_(words), end_(words + count) {}

  void Submit() {
    while (next_ < end_) Record(Read<Op>());
    queue_.Submit(buffer_);
  }

 private:
  static constexpr VkImageLayout kLayout = VK_IMAGE_LAYOUT_GENERAL;
  static constexpr VkAccessFlags kAnyAccess = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
  static constexpr VkPipelineStageFlags kAnyStage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;

  template <typename T = uint32_t>
  T Read() {
    T value;
    std::memcpy(&value, next_, sizeof value);
    next_ += sizeof value / sizeof *next_;
    return value;
  }

  template <size_t N, typename T = uint32_t>
  std::array<T, N> ReadSome() {
    return Read<std::array<T, N>>();
  }

  template <typename T>
  T Handle() {
    return device_.Get<T>(Read());
  }

  void Record(Op op) {
    switch (op) {
      case Op::kBarrier: {
        const VkMemoryBarrier all{
            VK_STRUCTURE_TYPE_MEMORY_BARRIER, {}, kAnyAccess, kAnyAccess | VK_ACCESS_HOST_READ_BIT};
        return vkCmdPipelineBarrier(buffer_, kAnyStage, kAnyStage | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &all, 0, {}, 0,
                                    {});
      }
      case Op::kInitializeImage: {
        const VkImageMemoryBarrier change{
            .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
            .dstAccessMask = kAnyAccess,
            .newLayout = kLayout,
            .image = Handle<VkImage>(),
            .subresourceRange = {Read(), 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS}};
        return vkCmdPipelineBarrier(buffer_, kAnyStage, kAnyStage, 0, 0, {}, 0, {}, 1, &change);
      }
      case Op::kBeginRendering:
        return BeginRendering();
      case Op::kEndRendering:
        return vkCmdEndRendering(buffer_);
      case Op::kBindPipeline: {
        const auto point = Read<VkPipelineBindPoint>();
        return vkCmdBindPipeline(buffer_, point, Handle<VkPipeline>());
      }
      case Op::kBindDescriptors:
        return BindDescriptors();
      case Op::kSetViewports: {
        std::vector<VkViewport> viewports(Read());
        std::vector<VkRect2D> scissors;
        for (auto& viewport : viewports) {
          viewport = Read<VkViewport>();
          scissors.push_back(Read<VkRect2D>());
        }
        vkCmdSetViewport(buffer_, 0, Count(viewports), viewports.data());
        return vkCmdSetScissor(buffer_, 0, Count(scissors), scissors.data());
      }
      case Op::kSetRasterValues:
        return SetRasterValues();
      case Op::kBindVertexBuffer: {
        const auto binding = Read();
        const auto vertices = Handle<VkBuffer>();
        const VkDeviceSize offset = Read(), size = Read();
        return vkCmdBindVertexBuffers2(buffer_, binding, 1, &vertices, &offset, &size, nullptr);
      }
      case Op::kBindIndexBuffer: {
        const auto indices = Handle<VkBuffer>();
        const auto offset = Read();
        return vkCmdBindIndexBuffer(buffer_, indices, offset, Read<VkIndexType>());
      }
      case Op::kDraw: {
        const auto it = Read<VkDrawIndirectCommand>();
        return vkCmdDraw(buffer_, it.vertexCount, it.instanceCount, it.firstVertex, it.firstInstance);
      }
      case Op::kDrawIndexed: {
        const auto it = Read<VkDrawIndexedIndirectCommand>();
        return vkCmdDrawIndexed(buffer_, it.indexCount, it.instanceCount, it.firstIndex, it.vertexOffset,
                                it.firstInstance);
      }
      case Op::kDispatch: {
        const auto [x, y, z] = ReadSome<3>();
        return vkCmdDispatch(buffer_, x, y, z);
      }
      case Op::kClear: {
        const auto attachment = Read<VkClearAttachment>();
        const auto rectangle = Read<VkClearRect>();
        return vkCmdClearAttachments(buffer_, 1, &attachment, 1, &rectangle);
      }
      case Op::kCopyToImage:
      case Op::kCopyFromImage: {
        const auto image = Handle<VkImage>();
        const auto staging = Handle<VkBuffer>();
        const auto region = Read<VkBufferImageCopy>();
        if (op == Op::kCopyToImage) return vkCmdCopyBufferToImage(buffer_, staging, image, kLayout, 1, &region);
        return vkCmdCopyImageToBuffer(buffer_, image, kLayout, staging, 1, &region);
      }
      case Op::kBlit: {
        const auto from = Handle<VkImage>(), to = Handle<VkImage>();
        const auto region = Read<VkImageBlit>();
        return vkCmdBlitImage(buffer_, from, kLayout, to, kLayout, 1, &region, Read<VkFilter>());
      }
      case Op::kResolve: {
        const auto from = Handle<VkImage>(), to = Handle<VkImage>();
        const auto region = Read<VkImageResolve>();
        return vkCmdResolveImage(buffer_, from, kLayout, to, kLayout, 1, &region);
      }
      case Op::kResetQuery:
        return vkCmdResetQueryPool(buffer_, Handle<VkQueryPool>(), 0, 1);
      case Op::kBeginQuery:
        return vkCmdBeginQuery(buffer_, Handle<VkQueryPool>(), 0, VK_QUERY_CONTROL_PRECISE_BIT);
      case Op::kEndQuery:
        return vkCmdEndQuery(buffer_, Handle<VkQueryPool>(), 0);
      case Op::kCopyQuery: {
        const auto pool = Handle<VkQueryPool>();
        const auto result = Handle<VkBuffer>();
        return vkCmdCopyQueryPoolResults(buffer_, pool, 0, 1, result, Read(), 0, VK_QUERY_RESULT_WAIT_BIT);
      }
    }
    throw std::runtime_error("a batch holds an unknown command");
  }

  void BeginRendering() {
    const auto attachment = [&] {
      return VkRenderingAttachmentInfo{VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, {}, Handle<VkImageView>(), kLayout};
    };
    const auto [width, height, layers, count] = ReadSome<4>();
    std::vector<VkRenderingAttachmentInfo> colors(count);
    std::ranges::generate(colors, attachment);
    const auto depth = attachment(), stencil = attachment();
    const VkRenderingInfo info{VK_STRUCTURE_TYPE_RENDERING_INFO,
                               {},
                               0,
                               {{}, {width, height}},
                               layers,
                               0,
                               count,
                               colors.data(),
                               &depth,
                               &stencil};
    vkCmdBeginRendering(buffer_, &info);
  }

  // Each descriptor is five words: its binding, its type, and three whose meaning depends on that.
  void BindDescriptors() {
    union Resource {
      VkDescriptorBufferInfo buffer;
      VkDescriptorImageInfo image;
      VkBufferView view;
    };
    const auto point = Read<VkPipelineBindPoint>();
    const auto layout = Handle<VkPipelineLayout>();
    const auto set_layout = Handle<VkDescriptorSetLayout>();
    std::vector<Resource> resources(Read());
    std::vector<VkWriteDescriptorSet> writes;
    writes.reserve(resources.size());
    const VkDescriptorSet set = queue_.AllocateSet(set_layout, Count(resources));
    for (auto& resource : resources) {
      const auto [binding, type, id, second, third] = ReadSome<5>();
      if (type >= VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) {
        resource.buffer = {device_.Get<VkBuffer>(id), second, third};
      } else if (type >= VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER) {
        resource.view = device_.Get<VkBufferView>(id);
      } else {
        resource.image = {device_.Get<VkSampler>(second), device_.Get<VkImageView>(id), kLayout};
      }
      writes.push_back({VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                        {},
                        set,
                        binding,
                        0,
                        1,
                        VkDescriptorType(type),
                        &resource.image,
                        &resource.buffer,
                        &resource.view});
    }
    vkUpdateDescriptorSets(device_.handle, Count(writes), writes.data(), 0, nullptr);
    vkCmdBindDescriptorSets(buffer_, point, layout, 0, 1, &set, 0, nullptr);
  }

  void SetRasterValues() {
    const auto [line_width, bias, bias_clamp, bias_slope, least_depth, most_depth] = ReadSome<6, float>();
    vkCmdSetLineWidth(buffer_, line_width);
    vkCmdSetDepthBias(buffer_, bias, bias_clamp, bias_slope);
    vkCmdSetDepthBounds(buffer_, least_depth, most_depth);
    vkCmdSetBlendConstants(buffer_, ReadSome<4, float>().data());
    for (const auto face : {VK_STENCIL_FACE_FRONT_BIT, VK_STENCIL_FACE_BACK_BIT}) {
      vkCmdSetStencilReference(buffer_, face, Read());
      vkCmdSetStencilCompareMask(buffer_, face, Read());
      vkCmdSetStencilWriteMask(buffer_, face, Read());
    }
  }

  Device& device_;
  Queue& queue_;
  const VkCommandBuffer buffer_;
  const uint32_t* next_;
  const uint32_t* const end_;
};
