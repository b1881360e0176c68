// Counts the ways to pay an amount with random coins, modulo a prime.
#include "../../numbers.h"

static int64_t ways[100001];
static int64_t seed;

static int64_t draw(int64_t limit) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed / 65536 % limit;
}

int main(void) {
    int64_t kinds = input(), amount = input();
    ways[0] = 1;
    for (int64_t i = 1; i <= kinds; i++) {
        int64_t coin = 1 + draw(500);
        for (int64_t j = coin; j <= amount; j++) ways[j] = (ways[j] + ways[j - coin]) % 1000000007;
    }
    print(ways[amount]);
}
