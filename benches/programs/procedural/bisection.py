from dice import draw

SIZE = 30000


def holds(table: list[int], wanted: int) -> bool:
    low, high = 1, SIZE
    while low < high:
        middle = (low + high) // 2
        if table[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return table[low] == wanted


def main(n: int) -> None:
    table = [0] * (SIZE + 1)
    for i in range(2, SIZE + 1):
        table[i] = table[i - 1] + 1 + draw(5)
    hits = 0
    for _ in range(n):
        if holds(table, draw(3 * SIZE)):
            hits += 1
    print(hits)


main(int(input()))
