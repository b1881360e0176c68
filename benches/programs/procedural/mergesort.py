from dice import draw


def sort(a: list[int], spare: list[int], low: int, high: int) -> None:
    if low >= high:
        return
    middle = (low + high) // 2
    sort(a, spare, low, middle)
    sort(a, spare, middle + 1, high)
    for k in range(low, middle + 1):
        spare[k] = a[k]
    i, j, k = low, middle + 1, low
    while i <= middle and j <= high:
        if spare[i] <= a[j]:
            a[k] = spare[i]
            i += 1
        else:
            a[k] = a[j]
            j += 1
        k += 1
    while i <= middle:
        a[k] = spare[i]
        i += 1
        k += 1


def main(n: int) -> None:
    a = [0] + [draw(1000000) for _ in range(n)]
    sort(a, [0] * (n + 1), 1, n)
    total = 0
    for i in range(1, n + 1):
        total = (total * 31 + a[i]) % 1000000007
    print(total)


main(int(input()))
