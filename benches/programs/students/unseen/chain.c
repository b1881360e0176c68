// Finds the cheapest order in which to multiply a chain of matrices, by dynamic programming.
#include "../../numbers.h"

enum { MAXN = 600, INFINITY = 2000000000 };
static int64_t dimension[MAXN + 1];
static int64_t cost[MAXN][MAXN], split[MAXN][MAXN];
static int64_t n, seed;

static int64_t rnd(int64_t n) {
    seed = (seed * 214013 + 2531011) % 2147483648;
    return seed / 65536 % n;
}

static void solve(void) {
    for (int64_t i = 1; i <= n; i++) cost[i - 1][i - 1] = 0;
    for (int64_t length = 2; length <= n; length++)
        for (int64_t i = 1; i <= n - length + 1; i++) {
            int64_t j = i + length - 1;
            cost[i - 1][j - 1] = INFINITY;
            for (int64_t k = i; k <= j - 1; k++) {
                int64_t price = cost[i - 1][k - 1] + cost[k][j - 1]
                    + dimension[i - 1] * dimension[k] * dimension[j];
                if (price < cost[i - 1][j - 1]) {
                    cost[i - 1][j - 1] = price;
                    split[i - 1][j - 1] = k;
                }
            }
        }
}

// How deeply the parentheses of the best order nest.
static int64_t depth(int64_t i, int64_t j) {
    if (i == j) return 0;
    int64_t left = depth(i, split[i - 1][j - 1]);
    int64_t right = depth(split[i - 1][j - 1] + 1, j);
    if (left > right) return left + 1;
    return right + 1;
}

int main(void) {
    int64_t total = 0, depths = 0;
    n = input();
    int64_t tests = input();
    seed = 42;
    for (int64_t t = 1; t <= tests; t++) {
        for (int64_t i = 0; i <= n; i++) dimension[i] = 5 + rnd(95);
        solve();
        total += cost[0][n - 1];
        depths += depth(1, n);
    }
    print(total);
    print(depths);
}
