arrivals = [0] * 4


def move(discs: int, source: int, onto: int, spare: int) -> None:
    if discs > 0:
        move(discs - 1, source, spare, onto)
        arrivals[onto] += 1
        move(discs - 1, spare, onto, source)


def main(n: int) -> None:
    move(n, 1, 3, 2)
    print(arrivals[3])


main(int(input()))
