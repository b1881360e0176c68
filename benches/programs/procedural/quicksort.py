from dice import draw


def sort(a: list[int], low: int, high: int) -> None:
    if low >= high:
        return
    pivot = a[(low + high) // 2]
    i, j = low, high
    while i <= j:
        while a[i] < pivot:
            i += 1
        while a[j] > pivot:
            j -= 1
        if i <= j:
            a[i], a[j] = a[j], a[i]
            i += 1
            j -= 1
    sort(a, low, j)
    sort(a, i, high)


def main(n: int) -> None:
    a = [0] + [draw(1000000) for _ in range(n)]
    sort(a, 1, n)
    total = 0
    for i in range(1, n + 1):
        total = (total * 31 + a[i]) % 1000000007
    print(total)


main(int(input()))
