#include "../indices.h"

static long a[100000];

int main(void) {
    long n = input();
    for (long i = 1; i <= n; i++) AT1(a, i) = draw(1000000);
    for (long i = 2; i <= n; i++) {
        long item = AT1(a, i), j = i - 1;
        for (; j >= 1 && AT1(a, j) > item; j--) AT1(a, j + 1) = AT1(a, j);
        AT1(a, j + 1) = item;
    }
    long sum = 0;
    for (long i = 1; i <= n; i++) sum = (sum * 31 + AT1(a, i)) % 1000000007;
    print(sum);
}
