#include <stdarg.h>

#include "runtime.h"

typedef struct {
  char text[512];
  size_t length;
} Line;

static void put(Line* line, char character) {
  if (line->length < sizeof line->text) line->text[line->length++] = character;
}

static void put_number(Line* line, u64 value, u32 base, int width, char filler) {
  if (value >= base) {
    put_number(line, value / base, base, width - 1, filler);
  } else {
    while (width-- > 1) put(line, filler);
  }
  put(line, "0123456789abcdef"[value % base]);
}

void print(const char* format, ...) {
  Line line;
  line.length = 0;
  va_list values;
  va_start(values, format);
  for (const char* at = format; *at; at++) {
    if (*at != '%' || *++at == '%') {
      put(&line, *at);
      continue;
    }
    const char filler = *at == '0' ? '0' : ' ';
    int width = 0;
    while (*at >= '0' && *at <= '9') width = 10 * width + *at++ - '0';
    const bool is_long = *at == 'l';
    at += is_long;
    if (*at == 's') {
      for (const char* text = va_arg(values, const char*); *text; text++) put(&line, *text);
    } else if (*at == 'c') {
      put(&line, va_arg(values, int));
    } else if (*at == 'd') {
      const s64 value = is_long ? va_arg(values, s64) : va_arg(values, s32);
      if (value < 0) put(&line, '-');
      put_number(&line, value < 0 ? -(u64)value : (u64)value, 10, width, filler);
    } else {
      put_number(&line, is_long ? va_arg(values, u64) : va_arg(values, u32), *at == 'x' ? 16 : 10, width, filler);
    }
  }
  va_end(values);
  SVC(OutputDebugString, line.text, line.length);
}
