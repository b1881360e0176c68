#include "../indices.h"

static long a[4000000], spare[4000000];

static void sort(long low, long high) {
    if (low >= high) return;
    long middle = (low + high) / 2;
    sort(low, middle);
    sort(middle + 1, high);
    for (long k = low; k <= middle; k++) AT1(spare, k) = AT1(a, k);
    long i = low, j = middle + 1, k = low;
    for (; i <= middle && j <= high; k++) {
        if (AT1(spare, i) <= AT1(a, j)) {
            AT1(a, k) = AT1(spare, i);
            i++;
        } else {
            AT1(a, k) = AT1(a, j);
            j++;
        }
    }
    for (; i <= middle; i++, k++) AT1(a, k) = AT1(spare, i);
}

int main(void) {
    long n = input();
    for (long i = 1; i <= n; i++) AT1(a, i) = draw(1000000);
    sort(1, n);
    long sum = 0;
    for (long i = 1; i <= n; i++) sum = (sum * 31 + AT1(a, i)) % 1000000007;
    print(sum);
}
