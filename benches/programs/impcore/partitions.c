#include "../checked.h"

static int partitions(int n, int largest) {
    if (n == 0) return 1;
    if (n < 0 || largest == 0) return 0;
    return add(partitions(sub(n, largest), largest), partitions(n, sub(largest, 1)));
}

static int benchmark(int size) { return partitions(size, size); }

int main(void) { printf("%d\n", benchmark(SIZE)); }
