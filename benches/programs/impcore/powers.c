#include "../checked.h"

static int is_even(int n) { return mod(n, 2) == 0; }
static int times(int a, int b, int m) { return mod(mul(a, b), m); }
static int square(int a, int m) { return times(a, a, m); }

static int power(int base, int exponent, int m) {
    if (exponent == 0) return 1;
    if (is_even(exponent)) return square(power(base, quot(exponent, 2), m), m);
    return times(base, power(base, sub(exponent, 1), m), m);
}

static int benchmark(int size) {
    int sum = 0;
    for (int i = 0; i < size; i = add(i, 1)) {
        sum = mod(add(sum, power(mod(i, 30011), i, 30011)), 1000003);
    }
    return sum;
}

int main(void) { printf("%d\n", benchmark(SIZE)); }
