// Relaxes the routes into each airport in turn, down the columns of a table of fares.
#include "../../numbers.h"

static int64_t fare[1024][1024], best[1024];
static int64_t seed;

static int64_t draw(int64_t limit) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed / 65536 % limit;
}

int main(void) {
    int64_t n = input(), rounds = input(), total = 0;
    for (int64_t from = 0; from < n; from++) {
        best[from] = 1000000;
        for (int64_t goal = 0; goal < n; goal++) fare[from][goal] = 1 + draw(30000);
    }
    best[0] = 0;
    for (int64_t round = 1; round <= rounds; round++)
        for (int64_t goal = 0; goal < n; goal++)
            for (int64_t from = 0; from < n; from++)
                if (best[from] + fare[from][goal] < best[goal]) best[goal] = best[from] + fare[from][goal];
    for (int64_t goal = 0; goal < n; goal++) total += best[goal];
    print(total);
}
