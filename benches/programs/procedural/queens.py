column, rising, falling = [False] * 21, [False] * 41, [False] * 41


def place(row: int, n: int) -> int:
    if row > n:
        return 1
    ways = 0
    for c in range(1, n + 1):
        if not (column[c] or rising[row + c] or falling[row - c]):
            column[c] = rising[row + c] = falling[row - c] = True
            ways += place(row + 1, n)
            column[c] = rising[row + c] = falling[row - c] = False
    return ways


def main(n: int) -> None:
    print(place(1, n))


main(int(input()))
