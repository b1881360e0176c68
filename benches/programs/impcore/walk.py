import sys

seed = 1


def random(bound: int) -> int:
    global seed
    seed = (seed * 1103 + 12345) % 1000003
    return seed % bound


def clamp(n: int, limit: int) -> int:
    return max(-limit, min(n, limit))


def benchmark(size: int) -> int:
    place = far = 0
    for _ in range(size):
        place = clamp(place + random(7) - 3, 50)
        far += abs(place) > 25 and place != 40
    return far


print(benchmark(int(sys.argv[1])))
