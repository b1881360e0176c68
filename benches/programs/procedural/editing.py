from dice import draw


# A call of `min` would be slower than the test that the other twins have.
# ruff: noqa: PLR1730
def main(n: int) -> None:
    first, second = [0] * (n + 1), [0] * (n + 1)
    for i in range(1, n + 1):
        first[i] = 97 + draw(4)
        second[i] = 97 + draw(4)
    above, row = list(range(n + 1)), [0] * (n + 1)
    for i in range(1, n + 1):
        row[0] = i
        for j in range(1, n + 1):
            cost = above[j - 1]
            if first[i] != second[j]:
                cost += 1
            if above[j] + 1 < cost:
                cost = above[j] + 1
            if row[j - 1] + 1 < cost:
                cost = row[j - 1] + 1
            row[j] = cost
        for j in range(n + 1):
            above[j] = row[j]
    print(above[n])


main(int(input()))
