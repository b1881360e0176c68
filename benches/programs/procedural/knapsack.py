from dice import draw

CAPACITY = 4000


def main(n: int) -> None:
    items = [(1 + draw(200), draw(1000)) for _ in range(n)]
    best, following = [0] * (CAPACITY + 1), [0] * (CAPACITY + 1)
    for weight, worth in items:
        for room in range(weight, CAPACITY + 1):
            following[room] = max(best[room], best[room - weight] + worth)
        for room in range(weight, CAPACITY + 1):
            best[room] = following[room]
    print(best[CAPACITY])


main(int(input()))
