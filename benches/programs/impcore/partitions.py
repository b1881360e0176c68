import sys


def partitions(n: int, largest: int) -> int:
    if n == 0:
        return 1
    if n < 0 or largest == 0:
        return 0
    return partitions(n - largest, largest) + partitions(n, largest - 1)


def benchmark(size: int) -> int:
    return partitions(size, size)


print(benchmark(int(sys.argv[1])))
