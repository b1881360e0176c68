import sys


def fib(n: int) -> int:
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def benchmark(size: int) -> int:
    return fib(size)


print(benchmark(int(sys.argv[1])))
