#include "../indices.h"

static long a[900][900], b[900][900], c[900][900];
#define CELL(matrix, i, j) AT1(AT1(matrix, i), j)

int main(void) {
    long n = input(), sum = 0;
    for (long i = 1; i <= n; i++)
        for (long j = 1; j <= n; j++) {
            CELL(a, i, j) = draw(100);
            CELL(b, i, j) = draw(100);
        }
    for (long i = 1; i <= n; i++)
        for (long k = 1; k <= n; k++)
            for (long j = 1; j <= n; j++) CELL(c, i, j) += CELL(a, i, k) * CELL(b, k, j);
    for (long i = 1; i <= n; i++)
        for (long j = 1; j <= n; j++) sum = (sum * 31 + CELL(c, i, j)) % 1000000007;
    print(sum);
}
