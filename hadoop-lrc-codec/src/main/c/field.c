/* GF(256) modulo x^8 + x^4 + x^3 + x^2 + 1. */
#include "kernel.h"

enum { POLYNOMIAL = 0x11d };

struct multiplier multipliers[256];

static uint8_t multiply(unsigned left, unsigned right) {
  unsigned product = 0;
  for (; right != 0; right >>= 1) {
    product ^= right & 1 ? left : 0;
    left = left << 1 ^ (left & 0x80 ? POLYNOMIAL : 0);
  }
  return (uint8_t)product;
}

/* GFNI takes bit r of a product from the parity of the input masked by byte 7 - r of the matrix. */
static uint64_t bit_matrix(unsigned element) {
  uint64_t matrix = 0;
  for (unsigned column = 0; column < 8; column++) {
    uint64_t image = multiply(element, 1u << column);
    for (unsigned row = 0; row < 8; row++) {
      matrix |= (image >> row & 1) << (8 * (7 - row) + column);
    }
  }
  return matrix;
}

void init_multipliers(void) {
  for (unsigned element = 0; element < 256; element++) {
    for (unsigned nibble = 0; nibble < 16; nibble++) {
      multipliers[element].low_nibble[nibble] = multiply(element, nibble);
      multipliers[element].high_nibble[nibble] = multiply(element, nibble << 4);
    }
    multipliers[element].bit_matrix = bit_matrix(element);
  }
}
