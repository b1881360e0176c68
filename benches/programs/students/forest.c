// Simulates a forest in which trees grow, lightning strikes and fire spreads to the neighbours.
// Counts the trees that burn and those that are left.
#include <stdbool.h>

#include "../numbers.h"

enum { LIMIT = 401 };
enum { EMPTY, TREE, BURNING };
static int64_t land[LIMIT + 1][LIMIT + 1], later[LIMIT + 1][LIMIT + 1];
static int64_t size, growth, burnt, seed;

static bool chance(int64_t outOf) {
    seed = seed * 16807 % 2147483647;
    return seed % outOf == 0;
}

static bool onFire(int64_t i, int64_t j) {
    return land[i][j] == BURNING;
}

static void advance(void) {
    for (int64_t i = 1; i <= size; i++) {
        for (int64_t j = 1; j <= size; j++) {
            switch (land[i][j]) {
            case EMPTY:
                if (chance(growth)) later[i][j] = TREE;
                else later[i][j] = EMPTY;
                break;
            case TREE:
                if (onFire(i - 1, j) || onFire(i + 1, j) || onFire(i, j - 1) || onFire(i, j + 1))
                    later[i][j] = BURNING;
                else if (chance(20000)) later[i][j] = BURNING;
                else later[i][j] = TREE;
                break;
            case BURNING:
                later[i][j] = EMPTY;
                burnt++;
                break;
            }
        }
    }
    for (int64_t i = 1; i <= size; i++)
        for (int64_t j = 1; j <= size; j++) land[i][j] = later[i][j];
}

int main(void) {
    int64_t standing = 0;
    size = input();
    int64_t years = input();
    growth = input();
    seed = 77;
    for (int64_t year = 1; year <= years; year++) advance();
    for (int64_t i = 1; i <= size; i++)
        for (int64_t j = 1; j <= size; j++)
            if (land[i][j] == TREE) standing++;
    print(burnt);
    print(standing);
}
