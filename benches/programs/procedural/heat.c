#include "../indices.h"

static long old[2002], new[2002];

int main(void) {
    long steps = input(), length = 2000 - steps % 2, sum = 0;
    for (long i = 1; i <= length; i++) AT0(old, i) = draw(1000000);
    for (long step = 1; step <= steps; step++) {
        for (long i = 1; i <= length; i++)
            AT0(new, i) = (AT0(old, i - 1) + 2 * AT0(old, i) + AT0(old, i + 1)) / 4;
        for (long i = 1; i <= length; i++) AT0(old, i) = AT0(new, i);
    }
    for (long i = 1; i <= length; i++) sum += AT0(old, i);
    print(sum);
}
