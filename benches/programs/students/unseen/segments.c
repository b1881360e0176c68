// Adds to random ranges of an array and asks for the greatest value in others,
// using a segment tree with lazy updates.
#include "../../numbers.h"

enum { MAXNODES = 800000, LOWEST = -1000000000 };
static int64_t best[MAXNODES], pending[MAXNODES];
static int64_t seed;

static int64_t inRange(int64_t low, int64_t high) {
    seed = seed * 48271 % 2147483647;
    return low + seed % (high - low + 1);
}

static int64_t max(int64_t a, int64_t b) {
    if (a >= b) return a;
    else return b;
}

static void build(int64_t node, int64_t low, int64_t high) {
    if (low == high) {
        best[node - 1] = inRange(0, 9999);
    } else {
        int64_t middle = (low + high) / 2;
        build(2 * node, low, middle);
        build(2 * node + 1, middle + 1, high);
        best[node - 1] = max(best[2 * node - 1], best[2 * node]);
    }
}

static void apply(int64_t node, int64_t amount) {
    best[node - 1] += amount;
    pending[node - 1] += amount;
}

static void pushDown(int64_t node) {
    if (pending[node - 1] != 0) {
        apply(2 * node, pending[node - 1]);
        apply(2 * node + 1, pending[node - 1]);
        pending[node - 1] = 0;
    }
}

static void update(int64_t node, int64_t low, int64_t high, int64_t first, int64_t last, int64_t amount) {
    if (last < low || high < first) return;
    if (first <= low && high <= last) {
        apply(node, amount);
    } else {
        pushDown(node);
        int64_t middle = (low + high) / 2;
        update(2 * node, low, middle, first, last, amount);
        update(2 * node + 1, middle + 1, high, first, last, amount);
        best[node - 1] = max(best[2 * node - 1], best[2 * node]);
    }
}

static int64_t query(int64_t node, int64_t low, int64_t high, int64_t first, int64_t last) {
    if (first <= low && high <= last) return best[node - 1];
    pushDown(node);
    int64_t middle = (low + high) / 2;
    int64_t answer = LOWEST;
    if (first <= middle) answer = query(2 * node, low, middle, first, last);
    if (last > middle)
        answer = max(answer, query(2 * node + 1, middle + 1, high, first, last));
    return answer;
}

int main(void) {
    int64_t sum = 0;
    int64_t n = input();
    int64_t queries = input();
    seed = 555;
    build(1, 1, n);
    for (int64_t q = 1; q <= queries; q++) {
        int64_t left = inRange(1, n);
        int64_t right = inRange(left, n);
        if (inRange(0, 1) == 0) update(1, 1, n, left, right, inRange(-100, 100));
        else sum += query(1, 1, n, left, right);
    }
    print(sum);
}
