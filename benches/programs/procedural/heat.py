from dice import draw


def main(steps: int) -> None:
    length = 2000 - steps % 2
    old, new = [0] * 2002, [0] * 2002
    for i in range(1, length + 1):
        old[i] = draw(1000000)
    for _ in range(steps):
        for i in range(1, length + 1):
            new[i] = (old[i - 1] + 2 * old[i] + old[i + 1]) // 4
        for i in range(1, length + 1):
            old[i] = new[i]
    print(sum(old))


main(int(input()))
