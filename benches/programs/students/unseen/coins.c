// For every amount, counts the ways to pay it with random coins, modulo m, and the fewest coins needed.
#include "../../numbers.h"

enum { MAXAMOUNT = 200000, MAXKINDS = 2000, NEVER = 1000000 };
static int64_t coin[MAXKINDS];
static int64_t ways[MAXAMOUNT + 1], fewest[MAXAMOUNT + 1];
static int64_t amount, kinds, m, seed;

static int64_t draw(int64_t limit) {
    seed = seed * 69621 % 2147483647;
    return seed % limit + 1;
}

static int64_t min(int64_t a, int64_t b) {
    if (a < b) return a;
    else return b;
}

static void countWays(void) {
    ways[0] = 1;
    for (int64_t k = 1; k <= kinds; k++)
        for (int64_t a = coin[k - 1]; a <= amount; a++)
            ways[a] = (ways[a] + ways[a - coin[k - 1]]) % m;
}

static void findFewest(void) {
    for (int64_t a = 1; a <= amount; a++) {
        fewest[a] = NEVER;
        for (int64_t k = 1; k <= kinds; k++)
            if (coin[k - 1] <= a) fewest[a] = min(fewest[a], fewest[a - coin[k - 1]] + 1);
    }
}

int main(void) {
    int64_t sumWays = 0, sumFewest = 0;
    amount = input();
    kinds = input();
    m = input();
    seed = 9;
    for (int64_t i = 1; i <= kinds; i++) coin[i - 1] = draw(amount / 20) + 1;
    countWays();
    findFewest();
    for (int64_t i = 0; i <= amount; i++) {
        sumWays = (sumWays + ways[i]) % m;
        if (fewest[i] < NEVER) sumFewest += fewest[i];
    }
    print(sumWays);
    print(sumFewest);
}
