#include "../indices.h"

static long choose(long n, long k) {
    if (k == 0 || k == n) return 1;
    return choose(n - 1, k - 1) + choose(n - 1, k);
}

int main(void) {
    long n = input();
    print(choose(n, n / 2));
}
