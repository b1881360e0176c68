#include "../checked.h"

static int x, y, inside;

static int benchmark(int size) {
    for (; x <= size; x = add(x, 1)) {
        for (y = 0; y <= size; y = add(y, 1)) {
            if (add(mul(x, x), mul(y, y)) <= mul(size, size)) inside = add(inside, 1);
        }
    }
    return inside;
}

int main(void) { printf("%d\n", benchmark(SIZE)); }
