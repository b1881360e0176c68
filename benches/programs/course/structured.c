#include "../numbers.h"

int main(void) {
    uint64_t a = 0, b = 1, sum = 0, sign = 0;
    for (uint64_t count = input(); count != 0; count--) {
        print(b);
        sum = sign == 0 ? sum + b : sum - b;
        print(sum);
        sign = 1 - sign;
        b = a + b;
        a = b - a;
    }
    uint64_t product = 0;
    for (uint64_t times = input(); times != 0; times--) product += sum;
    print(product);
}
