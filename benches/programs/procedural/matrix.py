from dice import draw


def main(n: int) -> None:
    a, b, c = ([[0] * n for _ in range(n)] for _ in range(3))
    for i in range(n):
        for j in range(n):
            a[i][j] = draw(100)
            b[i][j] = draw(100)
    for i in range(n):
        for k in range(n):
            for j in range(n):
                c[i][j] += a[i][k] * b[k][j]
    total = 0
    for i in range(n):
        for j in range(n):
            total = (total * 31 + c[i][j]) % 1000000007
    print(total)


main(int(input()))
