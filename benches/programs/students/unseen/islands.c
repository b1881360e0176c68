// Floods a random landscape to ever higher levels, and measures its islands by flood fill.
#include <stdbool.h>

#include "../../numbers.h"

enum { MAXSIDE = 1000, MAXCELLS = 1000000 };
static int64_t height[MAXSIDE][MAXSIDE], mark[MAXSIDE][MAXSIDE];
static int64_t stackRow[MAXCELLS], stackCol[MAXCELLS];
static int64_t dr[4], dc[4];
static int64_t rows, cols, sea, top, seed;

static int64_t between(int64_t low, int64_t high) {
    seed = (seed * 1664525 + 1013904223) % 4294967296;
    return low + seed / 256 % (high - low + 1);
}

static bool inside(int64_t r, int64_t c) {
    return r >= 1 && r <= rows && c >= 1 && c <= cols;
}

static void push(int64_t r, int64_t c, int64_t island) {
    mark[r - 1][c - 1] = island;
    top++;
    stackRow[top - 1] = r;
    stackCol[top - 1] = c;
}

// Marks the island around a cell, and returns its area.
static int64_t fill(int64_t startRow, int64_t startCol, int64_t island) {
    int64_t area = 0;
    push(startRow, startCol, island);
    while (top > 0) {
        int64_t r = stackRow[top - 1];
        int64_t c = stackCol[top - 1];
        top--;
        area++;
        for (int64_t k = 1; k <= 4; k++) {
            int64_t nr = r + dr[k - 1];
            int64_t nc = c + dc[k - 1];
            if (inside(nr, nc)) {
                if (height[nr - 1][nc - 1] > sea && mark[nr - 1][nc - 1] == 0) push(nr, nc, island);
            }
        }
    }
    return area;
}

int main(void) {
    int64_t check = 0;
    rows = input();
    cols = input();
    int64_t levels = input();
    seed = 5;
    dr[0] = -1;
    dr[1] = 1;
    dc[2] = -1;
    dc[3] = 1;
    for (int64_t r = 1; r <= rows; r++)
        for (int64_t c = 1; c <= cols; c++) height[r - 1][c - 1] = between(1, 1000);
    for (int64_t level = 1; level <= levels; level++) {
        sea = level * 800 / levels;
        for (int64_t r = 1; r <= rows; r++)
            for (int64_t c = 1; c <= cols; c++) mark[r - 1][c - 1] = 0;
        int64_t count = 0;
        int64_t largest = 0;
        for (int64_t r = 1; r <= rows; r++)
            for (int64_t c = 1; c <= cols; c++)
                if (height[r - 1][c - 1] > sea && mark[r - 1][c - 1] == 0) {
                    count++;
                    int64_t area = fill(r, c, count);
                    if (area > largest) largest = area;
                }
        check = (check * 131 + count * 7 + largest) % 998244353;
    }
    print(check);
}
