// Impcore's arithmetic in C: 32 bits, with overflow and division by zero as errors.
#pragma once

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((cold, noinline)) static _Noreturn void fail(const char *message) {
    fprintf(stderr, "Run-time error: %s\n", message);
    exit(3);
}

static inline int add(int a, int b) {
    int result;
    if (__builtin_add_overflow(a, b, &result)) fail("Arithmetic overflow");
    return result;
}

static inline int sub(int a, int b) {
    int result;
    if (__builtin_sub_overflow(a, b, &result)) fail("Arithmetic overflow");
    return result;
}

static inline int mul(int a, int b) {
    int result;
    if (__builtin_mul_overflow(a, b, &result)) fail("Arithmetic overflow");
    return result;
}

static inline void check_division(int a, int b) {
    if (b == 0) fail("division by zero");
    if (a == INT_MIN && b == -1) fail("Arithmetic overflow");
}

static inline int quot(int a, int b) {
    check_division(a, b);
    return a / b;
}

static inline int mod(int a, int b) {
    check_division(a, b);
    return a % b;
}
