#include "runtime.h"

void* memcpy(void* to, const void* from, size_t size) {
  for (size_t at = 0; at < size; at++) ((u8*)to)[at] = ((const u8*)from)[at];
  return to;
}

void* memmove(void* to, const void* from, size_t size) {
  if (to < from) return memcpy(to, from, size);
  while (size--) ((u8*)to)[size] = ((const u8*)from)[size];
  return to;
}

void* memset(void* to, int byte, size_t size) {
  for (size_t at = 0; at < size; at++) ((u8*)to)[at] = byte;
  return to;
}

int memcmp(const void* a, const void* b, size_t size) {
  for (size_t at = 0; at < size; at++) {
    const int difference = ((const u8*)a)[at] - ((const u8*)b)[at];
    if (difference) return difference;
  }
  return 0;
}

size_t strlen(const char* text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

int strcmp(const char* a, const char* b) { return memcmp(a, b, strlen(a) + 1); }
