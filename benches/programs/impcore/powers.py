import sys


def is_even(n: int) -> bool:
    return n % 2 == 0


def times(a: int, b: int, m: int) -> int:
    return a * b % m


def square(a: int, m: int) -> int:
    return times(a, a, m)


def power(base: int, exponent: int, m: int) -> int:
    if exponent == 0:
        return 1
    if is_even(exponent):
        return square(power(base, exponent // 2, m), m)
    return times(base, power(base, exponent - 1, m), m)


def benchmark(size: int) -> int:
    total = 0
    for i in range(size):
        total = (total + power(i % 30011, i, 30011)) % 1000003
    return total


print(benchmark(int(sys.argv[1])))
