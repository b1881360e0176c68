#include "../checked.h"

static int n, steps, turn;

static int benchmark(int size) {
    for (; turn < size; turn = add(turn, 1)) {
        for (n = add(1, mod(turn, 99999)); n != 1; steps = add(steps, 1)) {
            n = mod(n, 2) == 0 ? quot(n, 2) : add(mul(3, n), 1);
        }
    }
    return steps;
}

int main(void) { printf("%d\n", benchmark(SIZE)); }
