import sys


def tak(x: int, y: int, z: int) -> int:
    if y >= x:
        return z
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))


def benchmark(size: int) -> int:
    return tak(3 * size, 2 * size, size)


print(benchmark(int(sys.argv[1])))
