#include "../indices.h"

static _Bool composite[999999];

int main(void) {
    long rounds = input(), total = 0;
    for (long round = 1; round <= rounds; round++) {
        long limit = 1000000 - round;
        for (long i = 2; i <= limit; i++) AT(composite, 2, i) = 0;
        for (long i = 2; i <= limit; i++)
            if (!AT(composite, 2, i)) {
                total++;
                for (long multiple = i * i; multiple <= limit; multiple += i)
                    AT(composite, 2, multiple) = 1;
            }
    }
    print(total);
}
