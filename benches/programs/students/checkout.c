// Simulates a supermarket second by second. Customers join the shortest queue, or leave if all are full.
// Reports how many were served, how many left, and the total wait.
#include "../numbers.h"

enum { MAXTILLS = 50, MAXQUEUE = 100 };
static int64_t arrived[MAXTILLS][MAXQUEUE + 1], basket[MAXTILLS][MAXQUEUE + 1];
static int64_t front[MAXTILLS], length[MAXTILLS], busy[MAXTILLS];
static int64_t tills, room, now, seed, served, lost, waited;

static int64_t uniform(int64_t n) {
    seed = (seed * 69069 + 1) % 4294967296;
    return seed / 4096 % n;
}

static int64_t shortest(void) {
    int64_t best = 1;
    for (int64_t t = 2; t <= tills; t++)
        if (length[t - 1] < length[best - 1]) best = t;
    return best;
}

static void arrive(void) {
    int64_t t = shortest();
    if (length[t - 1] == room) {
        lost++;
    } else {
        int64_t back = (front[t - 1] + length[t - 1]) % room;
        arrived[t - 1][back] = now;
        basket[t - 1][back] = 1 + uniform(35);
        length[t - 1]++;
    }
}

static void work(int64_t t) {
    if (busy[t - 1] > 0) {
        busy[t - 1]--;
    } else if (length[t - 1] > 0) {
        waited = waited + now - arrived[t - 1][front[t - 1]];
        busy[t - 1] = 2 + basket[t - 1][front[t - 1]];
        front[t - 1] = (front[t - 1] + 1) % room;
        length[t - 1]--;
        served++;
    }
}

int main(void) {
    tills = input();
    room = input();
    int64_t rate = input();
    int64_t seconds = input();
    seed = 4;
    now = 0;
    do {
        if (uniform(100) < rate) arrive();
        for (int64_t t = 1; t <= tills; t++) work(t);
        now++;
    } while (now < seconds);
    print(served);
    print(lost);
    print(waited);
}
