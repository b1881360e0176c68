#include "../checked.h"

static int seed = 1;

static int next_random(int bound) {
    seed = mod(add(mul(seed, 1103), 12345), 1000003);
    return mod(seed, bound);
}

static int magnitude(int n) { return n < 0 ? sub(0, n) : n; }
static int min(int a, int b) { return a < b ? a : b; }
static int max(int a, int b) { return a > b ? a : b; }
static int clamp(int n, int limit) { return max(sub(0, limit), min(n, limit)); }

static int benchmark(int size) {
    int place = 0, far = 0;
    for (; size > 0; size = sub(size, 1)) {
        place = clamp(add(place, sub(next_random(7), 3)), 50);
        far = add(far, magnitude(place) > 25 && place != 40);
    }
    return far;
}

int main(void) { printf("%d\n", benchmark(SIZE)); }
