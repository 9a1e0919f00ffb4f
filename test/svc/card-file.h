#pragma once

#include "runtime.h"

// Reads a whole file of the SD card into pages of the heap.
static inline Span read_card_file(const char* name) {
  enum { OPEN_SD_CARD = 18, OPEN_FILE = 8, READ = 0, GET_SIZE = 4, READ_MODE = 1 };
  char path[0x301] = {};
  memcpy(path, name, strlen(name));
  const Handle card = open_object(open_service("fsp-srv"), OPEN_SD_CARD);
  const u32 mode = READ_MODE;
  Handle file;
  u64 size;
  require(CALL(card, OPEN_FILE, IN(mode), .pointers = {SPAN(path)}, .out_handles = &file));
  require(CALL(file, GET_SIZE, OUT(size)));
  const Span content = {allocate_pages(size), size};
  const u64 range[] = {0, 0, size};
  require(CALL(file, READ, IN(range), .receive = {content}, .buffer_mode = 1));
  return content;
}
