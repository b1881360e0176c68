import sys

sys.setrecursionlimit(100_000)


def ackermann(m: int, n: int) -> int:
    if m == 0:
        return n + 1
    if n == 0:
        return ackermann(m - 1, 1)
    return ackermann(m - 1, ackermann(m, n - 1))


def benchmark(size: int) -> int:
    return ackermann(3, size)


print(benchmark(int(sys.argv[1])))
