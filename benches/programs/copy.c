#include <inttypes.h>
#include <stdio.h>

int main(void) {
    int64_t count, number;
    if (scanf("%" SCNd64, &count) != 1) return 3;
    while (count-- > 0) {
        if (scanf("%" SCNd64, &number) != 1) return 3;
        printf("%" PRId64 "\n", number);
    }
}
