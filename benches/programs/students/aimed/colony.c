// Plays the game of Life within a dead border, and counts the survivors.
#include "../../numbers.h"

static int64_t cell[502][502], next[502][502];
static int64_t seed;

static int64_t draw(int64_t limit) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed / 65536 % limit;
}

static int64_t neighbours(int64_t r, int64_t c) {
    return cell[r - 1][c - 1] + cell[r - 1][c] + cell[r - 1][c + 1] + cell[r][c - 1] +
           cell[r][c + 1] + cell[r + 1][c - 1] + cell[r + 1][c] + cell[r + 1][c + 1];
}

int main(void) {
    int64_t n = input(), generations = input(), alive = 0;
    seed = input();
    for (int64_t r = 1; r <= n; r++)
        for (int64_t c = 1; c <= n; c++) cell[r][c] = draw(2);
    for (int64_t g = 1; g <= generations; g++) {
        for (int64_t r = 1; r <= n; r++) {
            for (int64_t c = 1; c <= n; c++) {
                int64_t around = neighbours(r, c);
                if (around == 3) next[r][c] = 1;
                else if (around == 2) next[r][c] = cell[r][c];
                else next[r][c] = 0;
            }
        }
        for (int64_t r = 1; r <= n; r++)
            for (int64_t c = 1; c <= n; c++) cell[r][c] = next[r][c];
    }
    for (int64_t r = 1; r <= n; r++)
        for (int64_t c = 1; c <= n; c++) alive += cell[r][c];
    print(alive);
}
