// Sorts random numbers digit by digit, least significant first, in a base read from the input.
#include "../numbers.h"

enum { MAXN = 1000000, MAXBASE = 4096 };
static int64_t a[MAXN + 1], b[MAXN + 1];
static int64_t bucket[MAXBASE + 1];
static int64_t n, base, seed;

static int64_t generate(void) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed % 1000000000;
}

static int64_t digit(int64_t x, int64_t place) {
    return x / place % base;
}

static int64_t largest(void) {
    int64_t best = a[0];
    for (int64_t i = 1; i < n; i++)
        if (a[i] > best) best = a[i];
    return best;
}

static void distribute(int64_t place) {
    for (int64_t k = 0; k < base; k++) bucket[k] = 0;
    for (int64_t i = 0; i < n; i++) {
        int64_t k = digit(a[i], place);
        bucket[k]++;
    }
    for (int64_t k = 1; k < base; k++) bucket[k] += bucket[k - 1];
    for (int64_t i = n - 1; i >= 0; i--) {
        int64_t k = digit(a[i], place);
        bucket[k]--;
        b[bucket[k]] = a[i];
    }
    for (int64_t i = 0; i < n; i++) a[i] = b[i];
}

static void sort(void) {
    int64_t top = largest();
    for (int64_t place = 1; top / place > 0; place *= base) distribute(place);
}

int main(void) {
    int64_t check = 0;
    n = input();
    base = input();
    int64_t rounds = input();
    seed = 99;
    for (int64_t r = 0; r < rounds; r++) {
        for (int64_t i = 0; i < n; i++) a[i] = generate();
        sort();
        for (int64_t i = 0; i < n; i++) check = (check * 3 + a[i]) % 1000000007;
    }
    print(check);
}
