from dice import draw


# A call of `min` would be slower than the test that the other twins have.
# ruff: noqa: PLR1730
def main(n: int) -> None:
    distance = [[1 + draw(10000) for _ in range(n)] for _ in range(n)]
    for k in range(n):
        for i in range(n):
            for j in range(n):
                if distance[i][k] + distance[k][j] < distance[i][j]:
                    distance[i][j] = distance[i][k] + distance[k][j]
    print(sum(map(sum, distance)))


main(int(input()))
