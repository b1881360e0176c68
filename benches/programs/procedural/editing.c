#include "../indices.h"

static unsigned char first[20000], second[20000];
static long above[20001], row[20001];

int main(void) {
    long n = input();
    for (long i = 1; i <= n; i++) {
        AT1(first, i) = 97 + draw(4);
        AT1(second, i) = 97 + draw(4);
    }
    for (long j = 0; j <= n; j++) AT0(above, j) = j;
    for (long i = 1; i <= n; i++) {
        AT0(row, 0) = i;
        for (long j = 1; j <= n; j++) {
            long cost = AT0(above, j - 1);
            if (AT1(first, i) != AT1(second, j)) cost++;
            if (AT0(above, j) + 1 < cost) cost = AT0(above, j) + 1;
            if (AT0(row, j - 1) + 1 < cost) cost = AT0(row, j - 1) + 1;
            AT0(row, j) = cost;
        }
        for (long j = 0; j <= n; j++) AT0(above, j) = AT0(row, j);
    }
    print(AT0(above, n));
}
