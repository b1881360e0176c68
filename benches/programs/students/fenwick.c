// Keeps the stock of a row of shelves in a Fenwick tree, through random deliveries, range sums
// and searches for the shelf that holds the k-th item.
#include "../numbers.h"

enum { MAXN = 300000 };
static int64_t tree[MAXN], lowBit[MAXN];
static int64_t n, items, seed;

static void swap(int64_t *a, int64_t *b) {
    int64_t old = *a;
    *a = *b;
    *b = old;
}

static int64_t upTo(int64_t n) {
    seed = (seed * 1664525 + 1013904223) % 4294967296;
    return seed / 1024 % n + 1;
}

static void deliver(int64_t shelf, int64_t amount) {
    items += amount;
    while (shelf <= n) {
        tree[shelf - 1] += amount;
        shelf += lowBit[shelf - 1];
    }
}

static int64_t prefix(int64_t shelf) {
    int64_t sum = 0;
    while (shelf > 0) {
        sum += tree[shelf - 1];
        shelf -= lowBit[shelf - 1];
    }
    return sum;
}

static int64_t shelfOf(int64_t k) {
    int64_t at = 0;
    int64_t stride = 1;
    while (stride * 2 <= n) stride *= 2;
    while (stride > 0) {
        if (at + stride <= n) {
            if (tree[at + stride - 1] < k) {
                at += stride;
                k -= tree[at - 1];
            }
        }
        stride /= 2;
    }
    return at + 1;
}

int main(void) {
    int64_t check = 0;
    n = input();
    int64_t requests = input();
    seed = 17;
    for (int64_t i = 1; i <= n; i++) {
        if (i % 2 == 1) lowBit[i - 1] = 1;
        else lowBit[i - 1] = 2 * lowBit[i / 2 - 1];
    }
    for (int64_t i = 1; i <= n; i++) deliver(i, upTo(20));
    for (int64_t i = 1; i <= requests; i++) {
        int64_t kind = upTo(5);
        if (kind <= 2) {
            int64_t a = upTo(n);
            deliver(a, upTo(50));
        } else if (kind <= 4) {
            int64_t a = upTo(n);
            int64_t b = upTo(n);
            if (a > b) {
                swap(&a, &b);
            }
            check = (check + prefix(b) - prefix(a - 1)) % 1000000007;
        } else {
            check = (check + shelfOf(upTo(items))) % 1000000007;
        }
    }
    print(check);
}
