#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long u64;
typedef signed char s8;
typedef short s16;
typedef int s32;
typedef long s64;

typedef u32 Result;
typedef u32 Handle;

#define RESULT(module, description) ((module) | (description) << 9)
#define PAGE_SIZE 0x1000ul
#define MILLISECOND 1000000l
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
