// Answers random questions about binomial coefficients and Catalan numbers modulo a prime,
// with a table of factorials and Fermat's little theorem.
#include "../numbers.h"

enum { MAXN = 1000000 };
static int64_t factorial[MAXN + 1];
static int64_t prime, seed;

static int64_t below(int64_t n) {
    seed = seed * 39373 % 2147483647;
    return seed % n;
}

static int64_t times(int64_t a, int64_t b) {
    return a * b % prime;
}

static int64_t power(int64_t base, int64_t exponent) {
    int64_t value = 1;
    while (exponent > 0) {
        if (exponent % 2 == 1) value = times(value, base);
        base = times(base, base);
        exponent /= 2;
    }
    return value;
}

static int64_t divide(int64_t a, int64_t b) {
    return times(a, power(b, prime - 2));
}

static int64_t binomial(int64_t n, int64_t k) {
    if (k < 0 || k > n) return 0;
    else return divide(factorial[n], times(factorial[k], factorial[n - k]));
}

static int64_t catalan(int64_t n) {
    return divide(binomial(2 * n, n), n + 1);
}

int main(void) {
    int64_t answer = 0, sum = 0;
    int64_t size = input();
    int64_t questions = input();
    prime = input();
    seed = 123;
    factorial[0] = 1;
    for (int64_t i = 1; i <= size; i++) factorial[i] = times(factorial[i - 1], i);
    for (int64_t i = 1; i <= questions; i++) {
        int64_t n = below(size) + 1;
        if (below(4) == 0) {
            answer = catalan(n / 2);
        } else {
            int64_t k = below(n + 1);
            answer = binomial(n, k);
        }
        sum = (sum + answer) % prime;
    }
    print(sum);
}
