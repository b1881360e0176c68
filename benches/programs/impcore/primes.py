import sys


def is_prime(n: int) -> bool:
    d = 2
    while d * d <= n and n % d != 0:
        d += 1
    return d * d > n


def benchmark(size: int) -> int:
    count = 0
    for n in range(2, size):
        count += is_prime(n)
    return count


print(benchmark(int(sys.argv[1])))
