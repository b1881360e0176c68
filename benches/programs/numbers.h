// The Tiny languages' input and output in C. Unsigned arithmetic wraps, as theirs does.
#pragma once

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t input(void) {
    int64_t number;
    if (scanf("%" SCNd64, &number) != 1) exit(3);
    return number;
}

static void print(uint64_t number) { printf("%" PRId64 "\n", (int64_t)number); }
