#include "../indices.h"

enum { ROWS = 30000 };
static long table[ROWS];

static _Bool holds(long wanted) {
    long low = 1, high = ROWS;
    while (low < high) {
        long middle = (low + high) / 2;
        if (AT1(table, middle) < wanted) low = middle + 1;
        else high = middle;
    }
    return AT1(table, low) == wanted;
}

int main(void) {
    long n = input(), hits = 0;
    for (long i = 2; i <= ROWS; i++) AT1(table, i) = AT1(table, i - 1) + 1 + draw(5);
    for (long i = 1; i <= n; i++)
        if (holds(draw(3 * ROWS))) hits++;
    print(hits);
}
