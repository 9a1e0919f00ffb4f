#include "nv.h"

#include "runtime.h"

enum { NV_OPEN = 0, NV_IOCTL = 1, NV_INITIALIZE = 3, NV_QUERY_EVENT = 4 };
enum { WORK_MEMORY_SIZE = 0x300000, MODULE_NV = 348 };

static void require_nv(u32 error) { require(error ? RESULT(MODULE_NV, error & 0x1fff) : 0); }

Handle nv_session(void) {
  static Handle session;
  if (session) return session;
  session = open_service("nvdrv");
  const u32 size = WORK_MEMORY_SIZE;
  const SvcReturn memory = SVC(CreateTransferMemory, 0, allocate_pages(size), size, PERMISSION_NONE);
  require(memory.result);
  u32 error;
  require(CALL(session, NV_INITIALIZE, IN(size), OUT(error), .copy_handles = {CURRENT_PROCESS, memory.x[1]}));
  require_nv(error);
  return session;
}

u32 nv_try_open(const char* path, u32* fd) {
  struct {
    u32 fd, error;
  } out;
  require(CALL(nv_session(), NV_OPEN, .send = {{path, strlen(path)}}, OUT(out)));
  *fd = out.fd;
  return out.error;
}

u32 nv_open(const char* path) {
  u32 fd;
  require_nv(nv_try_open(path, &fd));
  return fd;
}

u32 nv_ioctl(u32 fd, u32 code, void* arguments) {
  const u32 in[] = {fd, code};
  const Span whole = {arguments, code >> 16 & 0x3fff}, empty = {arguments, 0};
  u32 error;
  require(CALL(nv_session(), NV_IOCTL, IN(in), OUT(error), .send = {whole}, .receive = {whole}, .pointers = {empty},
               .receive_list = {empty}));
  return error;
}

Handle nv_event(u32 fd, u32 id) {
  const u32 in[] = {fd, id};
  u32 error;
  Handle event;
  require(CALL(nv_session(), NV_QUERY_EVENT, IN(in), OUT(error), .out_handles = &event));
  require_nv(error);
  return event;
}

u32 nvmap_fd(void) {
  static u32 fd;
  return fd ? fd : (fd = nv_open("/dev/nvmap"));
}

u32 nvmap_create(void* memory, u32 size) {
  const u32 CREATE = 0xc0080101, ALLOC = 0xc0200104;
  struct {
    u32 size, handle;
  } object = {.size = size};
  require_nv(nv_ioctl(nvmap_fd(), CREATE, &object));
  struct {
    u32 handle, heap_mask, flags, alignment;
    u64 kind;
    void* memory;
  } allocation = {.handle = object.handle, .alignment = PAGE_SIZE, .memory = memory};
  require_nv(nv_ioctl(nvmap_fd(), ALLOC, &allocation));
  return object.handle;
}
