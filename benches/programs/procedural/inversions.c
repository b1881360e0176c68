#include "../indices.h"

static long a[100000];

static long count(long first, long n) {
    long pairs = 0;
    for (long j = first + 1; j <= n; j++)
        if (AT1(a, j) < AT1(a, first)) pairs++;
    return pairs;
}

int main(void) {
    long n = input(), pairs = 0;
    for (long i = 1; i <= n; i++) AT1(a, i) = draw(1000000);
    for (long i = 1; i <= n; i++) pairs += count(i, n);
    print(pairs);
}
