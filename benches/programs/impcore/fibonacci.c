#include "../checked.h"

static int fib(int n) { return n < 2 ? n : add(fib(sub(n, 1)), fib(sub(n, 2))); }

static int benchmark(int size) { return fib(size); }

int main(void) { printf("%d\n", benchmark(SIZE)); }
