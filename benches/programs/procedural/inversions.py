from dice import draw


def main(n: int) -> None:
    a = [draw(1000000) for _ in range(n)]
    pairs = 0
    for first in range(n):
        for j in range(first + 1, n):
            if a[j] < a[first]:
                pairs += 1
    print(pairs)


main(int(input()))
