#include "../indices.h"

enum { CAPACITY = 4000 };
static long weight[100000], worth[100000], best[CAPACITY + 1], next[CAPACITY + 1];

static long max(long a, long b) { return a > b ? a : b; }

int main(void) {
    long n = input();
    for (long i = 1; i <= n; i++) {
        AT1(weight, i) = 1 + draw(200);
        AT1(worth, i) = draw(1000);
    }
    for (long i = 1; i <= n; i++) {
        for (long room = AT1(weight, i); room <= CAPACITY; room++)
            AT0(next, room) = max(AT0(best, room), AT0(best, room - AT1(weight, i)) + AT1(worth, i));
        for (long room = AT1(weight, i); room <= CAPACITY; room++) AT0(best, room) = AT0(next, room);
    }
    print(AT0(best, CAPACITY));
}
