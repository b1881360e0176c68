// Multiplies two matrices modulo m, row by column, and hashes the result.
#include "../../numbers.h"

static int64_t a[512][512], b[512][512], c[512][512];
static int64_t seed;

static int64_t draw(int64_t limit) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed / 65536 % limit;
}

int main(void) {
    int64_t n = input(), m = input(), hash = 0;
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            a[i][j] = draw(1000);
            b[i][j] = draw(1000);
        }
    }
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            int64_t sum = 0;
            for (int64_t k = 0; k < n; k++) sum = (sum + a[i][k] * b[k][j]) % m;
            c[i][j] = sum;
        }
    }
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++) hash = (hash * 31 + c[i][j]) % m;
    print(hash);
}
