// Uses prefix sums to find, in random fields of gains and losses, the best rectangle
// and the number of squares that make a profit.
#include "../numbers.h"

enum { MAXSIDE = 600 };
static int64_t field[MAXSIDE][MAXSIDE];
static int64_t sums[MAXSIDE + 1][MAXSIDE + 1];
static int64_t height, width, seed;

static int64_t gain(void) {
    seed = (seed * 134775813 + 1) % 4294967296;
    return seed / 65536 % 201 - 100;
}

static void accumulate(void) {
    for (int64_t y = 1; y <= height; y++)
        for (int64_t x = 1; x <= width; x++)
            sums[y][x] = field[y - 1][x - 1] + sums[y - 1][x] + sums[y][x - 1] - sums[y - 1][x - 1];
}

static int64_t total(int64_t top, int64_t left, int64_t bottom, int64_t right) {
    return sums[bottom][right] - sums[top - 1][right] - sums[bottom][left - 1] + sums[top - 1][left - 1];
}

static int64_t bestRectangle(void) {
    int64_t best = field[0][0];
    for (int64_t top = 1; top <= height; top++)
        for (int64_t bottom = top; bottom <= height; bottom++) {
            int64_t running = 0;
            for (int64_t x = 1; x <= width; x++) {
                if (running < 0) running = 0;
                running += total(top, x, bottom, x);
                if (running > best) best = running;
            }
        }
    return best;
}

static int64_t profitableSquares(void) {
    int64_t count = 0;
    int64_t side = 1;
    while (side <= height && side <= width) {
        for (int64_t y = 1; y <= height - side + 1; y++)
            for (int64_t x = 1; x <= width - side + 1; x++)
                if (total(y, x, y + side - 1, x + side - 1) > 0) count++;
        side++;
    }
    return count;
}

int main(void) {
    int64_t bests = 0, squares = 0;
    height = input();
    width = input();
    int64_t fields = input();
    seed = 8;
    for (int64_t f = 1; f <= fields; f++) {
        for (int64_t y = 1; y <= height; y++)
            for (int64_t x = 1; x <= width; x++) field[y - 1][x - 1] = gain();
        accumulate();
        bests += bestRectangle();
        squares += profitableSquares();
    }
    print(bests);
    print(squares);
}
