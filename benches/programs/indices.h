// Procedural Tiny's indices in C. They are checked unless UNCHECKED is defined.
#pragma once

#include <stdio.h>
#include <stdlib.h>

__attribute__((cold, noinline)) static _Noreturn void out_of_range(long index) {
    fprintf(stderr, "Run-time error: index %ld is out of range\n", index);
    exit(3);
}

static inline long within(long index, long low, long high) {
#ifdef UNCHECKED
    (void)high;
#else
    if (index < low || index > high) out_of_range(index);
#endif
    return index - low;
}

// These give an element of an array whose indices start at `low`.
#define LENGTH(array) ((long)(sizeof(array) / sizeof(array)[0]))
#define AT(array, low, index) (array)[within(index, low, (low) + LENGTH(array) - 1)]
#define AT0(array, index) AT(array, 0, index)
#define AT1(array, index) AT(array, 1, index)

static inline long input(void) {
    long number;
    if (scanf("%ld", &number) != 1) out_of_range(0);
    return number;
}

static inline void print(long number) { printf("%ld\n", number); }

static long seed = 1;
static inline long draw(long limit) {
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}
