import sys


def benchmark(size: int) -> int:
    inside = 0
    for x in range(size + 1):
        for y in range(size + 1):
            if x * x + y * y <= size * size:
                inside += 1
    return inside


print(benchmark(int(sys.argv[1])))
