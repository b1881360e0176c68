#include "../checked.h"

static int ackermann(int m, int n) {
    if (m == 0) return add(n, 1);
    if (n == 0) return ackermann(sub(m, 1), 1);
    return ackermann(sub(m, 1), ackermann(m, sub(n, 1)));
}

static int benchmark(int size) { return ackermann(3, size); }

int main(void) { printf("%d\n", benchmark(SIZE)); }
