#include "../checked.h"

static int tak(int x, int y, int z) {
    if (y >= x) return z;
    return tak(tak(sub(x, 1), y, z), tak(sub(y, 1), z, x), tak(sub(z, 1), x, y));
}

static int benchmark(int size) { return tak(mul(3, size), mul(2, size), size); }

int main(void) { printf("%d\n", benchmark(SIZE)); }
