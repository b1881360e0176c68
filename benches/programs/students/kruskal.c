// Finds minimum spanning forests of random graphs by Kruskal's method:
// a counting sort of the edges, then union-find.
#include <stdbool.h>

#include "../numbers.h"

enum { MAXV = 200000, MAXE = 1000000, MAXCOST = 10000 };
static int64_t parent[MAXV], rank[MAXV];
static int64_t source[MAXE], dest[MAXE], cost[MAXE], order[MAXE];
static int64_t count[MAXCOST + 1];
static int64_t vertices, edges, state, total, trees;

static void swap(int64_t *a, int64_t *b) {
    int64_t old = *a;
    *a = *b;
    *b = old;
}

static int64_t randomInt(int64_t bound) {
    state = (1103515245 * state + 12345) % 2147483648;
    return state / 16 % bound;
}

static int64_t find(int64_t x) {
    if (parent[x - 1] != x) parent[x - 1] = find(parent[x - 1]);
    return parent[x - 1];
}

static bool unite(int64_t a, int64_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    if (rank[a - 1] < rank[b - 1]) {
        swap(&a, &b);
    }
    parent[b - 1] = a;
    if (rank[a - 1] == rank[b - 1]) rank[a - 1]++;
    return true;
}

static void makeGraph(void) {
    for (int64_t e = 1; e <= edges; e++) {
        source[e - 1] = randomInt(vertices) + 1;
        dest[e - 1] = randomInt(vertices) + 1;
        cost[e - 1] = randomInt(MAXCOST) + 1;
    }
}

static void sortEdges(void) {
    for (int64_t c = 0; c <= MAXCOST; c++) count[c] = 0;
    for (int64_t e = 1; e <= edges; e++) count[cost[e - 1]]++;
    for (int64_t c = 1; c <= MAXCOST; c++) count[c] += count[c - 1];
    for (int64_t e = edges; e >= 1; e--) {
        order[count[cost[e - 1]] - 1] = e;
        count[cost[e - 1]]--;
    }
}

static void span(void) {
    for (int64_t v = 1; v <= vertices; v++) {
        parent[v - 1] = v;
        rank[v - 1] = 0;
    }
    int64_t parts = vertices;
    int64_t i = 1;
    while (i <= edges && parts > 1) {
        int64_t e = order[i - 1];
        if (unite(source[e - 1], dest[e - 1])) {
            total += cost[e - 1];
            parts--;
        }
        i++;
    }
    trees += parts;
}

int main(void) {
    vertices = input();
    edges = input();
    int64_t graphs = input();
    state = 1;
    for (int64_t g = 1; g <= graphs; g++) {
        makeGraph();
        sortEdges();
        span();
    }
    print(total);
    print(trees);
}
