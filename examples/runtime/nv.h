// A client of nvdrv. Its calls give an NvError, of which 0 is success.
#pragma once

#include "types.h"

// The session, which is opened and initialized on first use.
Handle nv_session(void);
u32 nv_try_open(const char* path, u32* fd);
// Aborts if it cannot.
u32 nv_open(const char* path);
// The code says how large the arguments are.
u32 nv_ioctl(u32 fd, u32 code, void* arguments);
Handle nv_event(u32 fd, u32 id);

// The file of /dev/nvmap.
u32 nvmap_fd(void);
// Lends whole pages to devices, and gives their handle.
u32 nvmap_create(void* memory, u32 size);
