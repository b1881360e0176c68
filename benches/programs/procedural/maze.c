#include "../indices.h"

enum { SIDE = 300, CELLS = 90000 };
static _Bool wall[CELLS + 1];
static long distance[CELLS + 1], queue[CELLS + 1], tail;

static void visit(long from, long cell) {
    if (!AT0(wall, cell)) {
        AT0(wall, cell) = 1;
        AT0(distance, cell) = AT0(distance, from) + 1;
        AT0(queue, tail) = cell;
        tail++;
    }
}

int main(void) {
    long rounds = input(), sum = 0;
    for (long round = 1; round <= rounds; round++) {
        for (long cell = 0; cell <= CELLS; cell++)
            AT0(wall, cell) = (draw(4) == 0) | (cell < SIDE) | (cell >= CELLS - SIDE);
        long cell = CELLS / 2 + SIDE / 2;
        AT0(wall, cell) = 1;
        AT0(distance, cell) = 0;
        AT0(queue, 0) = cell;
        tail = 1;
        for (long head = 0; head < tail; head++) {
            cell = AT0(queue, head);
            sum += AT0(distance, cell);
            visit(cell, cell - 1);
            visit(cell, cell + 1);
            visit(cell, cell - SIDE);
            visit(cell, cell + SIDE);
        }
    }
    print(sum);
}
