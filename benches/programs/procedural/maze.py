from dice import draw

SIDE, CELLS = 300, 90000
wall = [False] * (CELLS + 1)
distance, queue = [0] * (CELLS + 1), [0] * (CELLS + 1)
tail = 0


def visit(source: int, cell: int) -> None:
    global tail
    if not wall[cell]:
        wall[cell] = True
        distance[cell] = distance[source] + 1
        queue[tail] = cell
        tail += 1


def main(rounds: int) -> None:
    global tail
    total = 0
    for _ in range(rounds):
        for cell in range(CELLS + 1):
            wall[cell] = draw(4) == 0 or cell < SIDE or cell >= CELLS - SIDE
        cell = CELLS // 2 + SIDE // 2
        wall[cell] = True
        distance[cell] = 0
        queue[0] = cell
        head, tail = 0, 1
        while head < tail:
            cell = queue[head]
            head += 1
            total += distance[cell]
            visit(cell, cell - 1)
            visit(cell, cell + 1)
            visit(cell, cell - SIDE)
            visit(cell, cell + SIDE)
    print(total)


main(int(input()))
