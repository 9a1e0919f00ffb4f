// Submissions on one timeline, and the pools that they draw on until they are done.
#pragma once

#include "device.h"

class Queue {
 public:
  explicit Queue(Device& device) : device_(device), timeline_(CreateTimeline()), command_pool_(CreateCommandPool()) {}

  VkCommandBuffer Begin() {
    if (buffers_used_ == buffers_.size()) {
      const VkCommandBufferAllocateInfo info{
          VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, {}, command_pool_, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
      Check(vkAllocateCommandBuffers(device_.handle, &info, &buffers_.emplace_back()), "vkAllocateCommandBuffers");
    }
    const VkCommandBufferBeginInfo begin{
        VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, {}, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    Check(vkBeginCommandBuffer(buffers_[buffers_used_], &begin), "vkBeginCommandBuffer");
    return buffers_[buffers_used_++];
  }

  void Submit(VkCommandBuffer buffer) {
    Check(vkEndCommandBuffer(buffer), "vkEndCommandBuffer");
    const VkTimelineSemaphoreSubmitInfo value{VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, {}, 0, {}, 1, &++tick_};
    const VkSubmitInfo info{VK_STRUCTURE_TYPE_SUBMIT_INFO, &value, 0, {}, {}, 1, &buffer, 1, &timeline_};
    Check(vkQueueSubmit(device_.queue, 1, &info, nullptr), "vkQueueSubmit");
  }

  // Waits for all that was submitted, and takes back what it used. False if the time runs out.
  bool Wait(uint64_t timeout_ns) {
    const VkSemaphoreWaitInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, {}, 0, 1, &timeline_, &tick_};
    const VkResult result = vkWaitSemaphores(device_.handle, &info, timeout_ns);
    Check(result, "vkWaitSemaphores");
    if (result == VK_TIMEOUT) return false;
    // A thread of the driver, or of a layer, may hold on to the command buffers after the semaphore has passed.
    Check(vkQueueWaitIdle(device_.queue), "vkQueueWaitIdle");
    Check(vkResetCommandPool(device_.handle, command_pool_, 0), "vkResetCommandPool");
    for (size_t index = 0; index < pools_used_; index++) vkResetDescriptorPool(device_.handle, pools_[index], 0);
    buffers_used_ = pools_used_ = sets_left_ = descriptors_left_ = 0;
    return true;
  }

  VkDescriptorSet AllocateSet(VkDescriptorSetLayout layout, uint32_t descriptor_count) {
    if (sets_left_ == 0 || descriptors_left_ < descriptor_count) TakePool();
    sets_left_--;
    descriptors_left_ -= descriptor_count;
    const VkDescriptorSetAllocateInfo info{
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, {}, pools_[pools_used_ - 1], 1, &layout};
    VkDescriptorSet set;
    Check(vkAllocateDescriptorSets(device_.handle, &info, &set), "vkAllocateDescriptorSets");
    return set;
  }

 private:
  static constexpr uint32_t kSetsPerPool = 1024;
  static constexpr uint32_t kDescriptorsPerPool = 4096;

  VkSemaphore CreateTimeline() {
    const VkSemaphoreTypeCreateInfo type{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, {}, VK_SEMAPHORE_TYPE_TIMELINE};
    const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type};
    return device_.Get<VkSemaphore>(device_.Create(vkCreateSemaphore, vkDestroySemaphore, info));
  }

  VkCommandPool CreateCommandPool() {
    const VkCommandPoolCreateInfo info{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, {}, 0, device_.queue_family};
    return device_.Get<VkCommandPool>(device_.Create(vkCreateCommandPool, vkDestroyCommandPool, info));
  }

  void TakePool() {
    if (pools_used_++ == pools_.size()) {
      std::vector<VkDescriptorPoolSize> sizes;
      for (int type = 0; type <= VK_DESCRIPTOR_TYPE_STORAGE_BUFFER; type++) {
        sizes.push_back({VkDescriptorType(type), kDescriptorsPerPool});
      }
      const VkDescriptorPoolCreateInfo info{
          VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, {}, 0, kSetsPerPool, Count(sizes), sizes.data()};
      pools_.push_back(
          device_.Get<VkDescriptorPool>(device_.Create(vkCreateDescriptorPool, vkDestroyDescriptorPool, info)));
    }
    sets_left_ = kSetsPerPool;
    descriptors_left_ = kDescriptorsPerPool;
  }

  Device& device_;
  VkSemaphore timeline_;
  uint64_t tick_ = 0;
  VkCommandPool command_pool_;
  std::vector<VkCommandBuffer> buffers_;
  std::vector<VkDescriptorPool> pools_;
  size_t buffers_used_ = 0, pools_used_ = 0, sets_left_ = 0, descriptors_left_ = 0;
};
