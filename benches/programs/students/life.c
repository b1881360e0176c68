// Plays Conway's game of Life on a board whose edges wrap around, and hashes the populations.
#include "../numbers.h"

enum { MAXSIZE = 500 };
static int64_t board[MAXSIZE + 1][MAXSIZE + 1], fresh[MAXSIZE + 1][MAXSIZE + 1];
static int64_t rows, cols, seed;

static int64_t nextRandom(void) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed / 65536;
}

static int64_t neighbours(int64_t r, int64_t c) {
    int64_t up = (r + rows - 1) % rows;
    int64_t down = (r + 1) % rows;
    int64_t left = (c + cols - 1) % cols;
    int64_t right = (c + 1) % cols;
    return board[up][left] + board[up][c] + board[up][right] + board[r][left] + board[r][right]
        + board[down][left] + board[down][c] + board[down][right];
}

// Advances one generation, and returns the number of live cells.
static int64_t step(void) {
    int64_t alive = 0;
    for (int64_t r = 0; r <= rows - 1; r++) {
        for (int64_t c = 0; c <= cols - 1; c++) {
            int64_t around = neighbours(r, c);
            if (around == 3 || (around == 2 && board[r][c] == 1)) fresh[r][c] = 1;
            else fresh[r][c] = 0;
        }
    }
    for (int64_t r = 0; r <= rows - 1; r++)
        for (int64_t c = 0; c <= cols - 1; c++) {
            board[r][c] = fresh[r][c];
            alive += board[r][c];
        }
    return alive;
}

int main(void) {
    rows = input();
    cols = input();
    int64_t generations = input();
    seed = 2024;
    for (int64_t r = 0; r <= rows - 1; r++)
        for (int64_t c = 0; c <= cols - 1; c++)
            if (nextRandom() % 100 < 35) board[r][c] = 1;
    int64_t check = 0;
    for (int64_t g = 1; g <= generations; g++)
        check = (check * 31 + step()) % 1000000007;
    print(check);
}
