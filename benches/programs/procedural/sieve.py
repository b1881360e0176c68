def main(rounds: int) -> None:
    composite = [False] * 1000001
    total = 0
    for turn in range(1, rounds + 1):
        limit = 1000000 - turn
        for i in range(2, limit + 1):
            composite[i] = False
        for i in range(2, limit + 1):
            if not composite[i]:
                total += 1
                for multiple in range(i * i, limit + 1, i):
                    composite[multiple] = True
    print(total)


main(int(input()))
