"""The random numbers that the Tiny and C programs draw."""

seed = 1


def draw(limit: int) -> int:
    global seed
    seed = seed * 48271 % 2147483647
    return seed % limit
