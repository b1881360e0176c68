// This is compiled once, beforehand, as tinyc's runtime is. The programs then need no headers.
#include <stdio.h>
#include <stdlib.h>

_Noreturn void fail(const char *message) {
    fprintf(stderr, "Run-time error: %s\n", message);
    exit(3);
}

long input(void) {
    long number;
    if (scanf("%ld", &number) != 1) fail("no number");
    return number;
}

void print(long number) { printf("%ld\n", number); }

void summarize(int tests) { printf("All %d tests passed.\n", tests); }
