import sys

sys.setrecursionlimit(100_000)


def gcd(a: int, b: int) -> int:
    return a if b == 0 else gcd(b, a % b)


def coprimes_of(a: int, b: int) -> int:
    return 0 if b == 0 else (gcd(a, b) == 1) + coprimes_of(a, b - 1)


def benchmark(size: int) -> int:
    return 0 if size == 0 else coprimes_of(size, size) + benchmark(size - 1)


print(benchmark(int(sys.argv[1])))
