#include "../checked.h"

static int is_prime(int n) {
    int d = 2;
    while (mul(d, d) <= n && mod(n, d) != 0) d = add(d, 1);
    return mul(d, d) > n;
}

static int benchmark(int size) {
    int count = 0;
    for (int n = 2; n < size; n = add(n, 1)) count = add(count, is_prime(n));
    return count;
}

int main(void) { printf("%d\n", benchmark(SIZE)); }
