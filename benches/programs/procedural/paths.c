#include "../indices.h"

static long distance[800][800];
#define DISTANCE(i, j) AT1(AT1(distance, i), j)

int main(void) {
    long n = input(), sum = 0;
    for (long i = 1; i <= n; i++)
        for (long j = 1; j <= n; j++) DISTANCE(i, j) = 1 + draw(10000);
    for (long k = 1; k <= n; k++)
        for (long i = 1; i <= n; i++)
            for (long j = 1; j <= n; j++)
                if (DISTANCE(i, k) + DISTANCE(k, j) < DISTANCE(i, j))
                    DISTANCE(i, j) = DISTANCE(i, k) + DISTANCE(k, j);
    for (long i = 1; i <= n; i++)
        for (long j = 1; j <= n; j++) sum += DISTANCE(i, j);
    print(sum);
}
