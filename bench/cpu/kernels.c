// Small kernels of plain computation. Each prints its name and a checksum when it is done.
#include "runtime.h"

static u64 random_state = 1;

static u32 next_random(void) {
  random_state = random_state * 6364136223846793005ul + 1442695040888963407ul;
  return random_state >> 33;
}

static u64 sieve(void) {
  static bool is_composite[1 << 20];
  u64 count = 0;
  for (int round = 0; round < 60; round++) {
    for (size_t at = 0; at < sizeof is_composite; at++) is_composite[at] = false;
    for (size_t prime = 2; prime < sizeof is_composite; prime++) {
      if (is_composite[prime]) continue;
      count++;
      for (size_t multiple = 2 * prime; multiple < sizeof is_composite; multiple += prime)
        is_composite[multiple] = true;
    }
  }
  return count;
}

static u64 hash(void) {
  static u32 words[4096];
  u32 a = 1, b = 2, c = 3, d = 4;
  for (size_t at = 0; at < COUNT_OF(words); at++) words[at] = next_random();
  for (int round = 0; round < 30000; round++) {
    for (size_t at = 0; at < COUNT_OF(words); at++) {
      a += b + words[at];
      d = (d ^ a) << 16 | (d ^ a) >> 16;
      c += d;
      b = (b ^ c) << 12 | (b ^ c) >> 20;
    }
  }
  return a ^ b ^ c ^ d;
}

static void quicksort(u32* first, u32* last) {
  if (first >= last) return;
  const u32 pivot = first[(last - first) / 2];
  u32 *low = first, *high = last;
  while (low <= high) {
    while (*low < pivot) low++;
    while (*high > pivot) high--;
    if (low > high) break;
    const u32 held = *low;
    *low++ = *high;
    *high-- = held;
  }
  quicksort(first, high);
  quicksort(low, last);
}

static u64 sort(void) {
  static u32 numbers[1 << 18];
  u64 sum = 0;
  for (int round = 0; round < 16; round++) {
    for (size_t at = 0; at < COUNT_OF(numbers); at++) numbers[at] = next_random();
    quicksort(numbers, numbers + COUNT_OF(numbers) - 1);
    sum += numbers[round << 10];
  }
  return sum;
}

__attribute__((noinline)) static u64 fibonacci(u64 n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static u64 calls(void) { return fibonacci(38); }

static u64 matrices(void) {
  enum { SIDE = 96 };
  static float a[SIDE][SIDE], b[SIDE][SIDE], product[SIDE][SIDE];
  for (int at = 0; at < SIDE * SIDE; at++) {
    a[at / SIDE][at % SIDE] = next_random() % 100 / 7.0f;
    b[at / SIDE][at % SIDE] = next_random() % 100 / 7.0f;
  }
  for (int round = 0; round < 200; round++) {
    for (int row = 0; row < SIDE; row++) {
      for (int at = 0; at < SIDE; at++) {
        for (int column = 0; column < SIDE; column++) product[row][column] += a[row][at] * b[at][column];
      }
    }
  }
  return product[SIDE / 2][SIDE / 3];
}

static u64 mandelbrot(void) {
  u64 steps = 0;
  for (double y = -1; y < 1; y += 1 / 200.0) {
    for (double x = -2; x < 1; x += 1 / 200.0) {
      double real = 0, imaginary = 0;
      for (int step = 0; step < 400 && real * real + imaginary * imaginary < 4; step++, steps++) {
        const double next = real * real - imaginary * imaginary + x;
        imaginary = 2 * real * imaginary + y;
        real = next;
      }
    }
  }
  return steps;
}

int main(void) {
  print("start %lu", 0ul);
  print("sieve %lu", sieve());
  print("hash %lu", hash());
  print("sort %lu", sort());
  print("calls %lu", calls());
  print("matrices %lu", matrices());
  print("mandelbrot %lu", mandelbrot());
  return 0;
}
