#include "../indices.h"

static long a[4000000];

static void sort(long low, long high) {
    if (low >= high) return;
    long pivot = AT1(a, (low + high) / 2), i = low, j = high;
    while (i <= j) {
        while (AT1(a, i) < pivot) i++;
        while (AT1(a, j) > pivot) j--;
        if (i <= j) {
            long spare = AT1(a, i);
            AT1(a, i) = AT1(a, j);
            AT1(a, j) = spare;
            i++;
            j--;
        }
    }
    sort(low, j);
    sort(i, high);
}

int main(void) {
    long n = input();
    for (long i = 1; i <= n; i++) AT1(a, i) = draw(1000000);
    sort(1, n);
    long sum = 0;
    for (long i = 1; i <= n; i++) sum = (sum * 31 + AT1(a, i)) % 1000000007;
    print(sum);
}
