#include "../checked.h"

static int gcd(int a, int b) { return b == 0 ? a : gcd(b, mod(a, b)); }

static int coprimes_of(int a, int b) {
    return b == 0 ? 0 : add(gcd(a, b) == 1, coprimes_of(a, sub(b, 1)));
}

static int benchmark(int size) {
    return size == 0 ? 0 : add(coprimes_of(size, size), benchmark(sub(size, 1)));
}

int main(void) { printf("%d\n", benchmark(SIZE)); }
