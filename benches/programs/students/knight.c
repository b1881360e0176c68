// Counts by backtracking the knight's tours of a small board that start on its first few squares.
#include <stdbool.h>

#include "../numbers.h"

enum { MAXSIDE = 8 };
static bool visited[MAXSIDE][MAXSIDE];
static int64_t jumpRow[8], jumpCol[8];
static int64_t rows, cols, moves, tours, tried;

static void addMove(int64_t down, int64_t across) {
    moves++;
    jumpRow[moves - 1] = down;
    jumpCol[moves - 1] = across;
}

static bool isOpen(int64_t r, int64_t c) {
    if (r < 1 || r > rows || c < 1 || c > cols) return false;
    return !visited[r - 1][c - 1];
}

static void extend(int64_t r, int64_t c, int64_t length) {
    tried++;
    if (length == rows * cols) {
        tours++;
        return;
    }
    visited[r - 1][c - 1] = true;
    for (int64_t k = 1; k <= moves; k++)
        if (isOpen(r + jumpRow[k - 1], c + jumpCol[k - 1]))
            extend(r + jumpRow[k - 1], c + jumpCol[k - 1], length + 1);
    visited[r - 1][c - 1] = false;
}

int main(void) {
    rows = input();
    cols = input();
    int64_t starts = input();
    addMove(1, 2);
    addMove(2, 1);
    addMove(2, -1);
    addMove(1, -2);
    addMove(-1, -2);
    addMove(-2, -1);
    addMove(-2, 1);
    addMove(-1, 2);
    for (int64_t s = 0; s <= starts - 1; s++) extend(s / cols + 1, s % cols + 1, 1);
    print(tours);
    print(tried);
}
