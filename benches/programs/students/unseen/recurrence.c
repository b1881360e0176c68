// Finds a far term of random linear recurrences modulo m, by raising x to a power
// modulo the characteristic polynomial.
#include "../../numbers.h"

enum { MAXORDER = 1000, MAXPRODUCT = 2000 };
static int64_t rule[MAXORDER + 1], start[MAXORDER + 1], power[MAXORDER + 1];
static int64_t product[MAXPRODUCT + 1];
static int64_t order, m, seed;

static int64_t nextValue(void) {
    seed = (seed * 22695477 + 1) % 4294967296;
    return seed / 4 % m;
}

// Replaces x ** order by the rule, from the given degree down, and leaves the rest in power.
static void reduce(int64_t degree) {
    for (int64_t i = degree; i >= order; i--)
        for (int64_t j = 1; j <= order; j++)
            product[i - j] = (product[i - j] + product[i] * rule[j]) % m;
    for (int64_t i = 0; i <= order - 1; i++) power[i] = product[i];
}

static void square(void) {
    for (int64_t i = 0; i <= 2 * order - 2; i++) product[i] = 0;
    for (int64_t i = 0; i <= order - 1; i++)
        for (int64_t j = 0; j <= order - 1; j++)
            product[i + j] = (product[i + j] + power[i] * power[j]) % m;
    reduce(2 * order - 2);
}

static void timesX(void) {
    product[0] = 0;
    for (int64_t i = 1; i <= order; i++) product[i] = power[i - 1];
    reduce(order);
}

static void raiseTo(int64_t e) {
    if (e == 0) {
        power[0] = 1;
        for (int64_t i = 1; i <= order - 1; i++) power[i] = 0;
    } else {
        raiseTo(e / 2);
        square();
        if (e % 2 == 1) timesX();
    }
}

int main(void) {
    int64_t check = 0;
    order = input();
    int64_t position = input();
    int64_t cases = input();
    m = input();
    seed = 3;
    for (int64_t c = 1; c <= cases; c++) {
        for (int64_t i = 1; i <= order; i++) rule[i] = nextValue();
        for (int64_t i = 0; i <= order - 1; i++) start[i] = nextValue();
        raiseTo(position);
        int64_t term = 0;
        for (int64_t i = 0; i <= order - 1; i++) term = (term + power[i] * start[i]) % m;
        check = (check * 17 + term) % m;
    }
    print(check);
}
