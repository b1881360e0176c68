import sys


def benchmark(size: int) -> int:
    steps = 0
    for turn in range(size):
        n = 1 + turn % 99999
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            steps += 1
    return steps


print(benchmark(int(sys.argv[1])))
