#include "../indices.h"

static long arrivals[3];

static void move(long discs, long from, long onto, long spare) {
    if (discs > 0) {
        move(discs - 1, from, spare, onto);
        AT1(arrivals, onto)++;
        move(discs - 1, spare, onto, from);
    }
}

int main(void) {
    move(input(), 1, 3, 2);
    print(AT1(arrivals, 3));
}
