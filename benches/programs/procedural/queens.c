#include "../indices.h"

static _Bool column[20], rising[39], falling[39];
static long n, ways;

static void place(long row) {
    if (row > n) {
        ways++;
        return;
    }
    for (long c = 1; c <= n; c++)
        if (!((int)AT1(column, c) | AT(rising, 2, row + c) | AT(falling, -19, row - c))) {
            AT1(column, c) = AT(rising, 2, row + c) = AT(falling, -19, row - c) = 1;
            place(row + 1);
            AT1(column, c) = AT(rising, 2, row + c) = AT(falling, -19, row - c) = 0;
        }
}

int main(void) {
    n = input();
    place(1);
    print(ways);
}
