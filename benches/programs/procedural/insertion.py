from dice import draw


def main(n: int) -> None:
    a = [0] + [draw(1000000) for _ in range(n)]
    for i in range(2, n + 1):
        item = a[i]
        j = i - 1
        while j >= 1 and a[j] > item:
            a[j + 1] = a[j]
            j -= 1
        a[j + 1] = item
    total = 0
    for i in range(1, n + 1):
        total = (total * 31 + a[i]) % 1000000007
    print(total)


main(int(input()))
