// Finds shortest routes in a random road map by Dijkstra's method, with adjacency lists and a binary heap.
#include "../numbers.h"

enum { MAXNODES = 100000, MAXEDGES = 1000000, FAR = 1000000000 };
static int64_t first[MAXNODES], dist[MAXNODES];
static int64_t target[MAXEDGES], weight[MAXEDGES], next[MAXEDGES];
static int64_t heapKey[MAXEDGES + 1], heapNode[MAXEDGES + 1];
static int64_t n, edges, heapSize, seed;

static void swap(int64_t *a, int64_t *b) {
    int64_t old = *a;
    *a = *b;
    *b = old;
}

static int64_t pick(int64_t n) {
    seed = seed * 48271 % 2147483647;
    return 1 + seed % n;
}

static void addEdge(int64_t u, int64_t v, int64_t w) {
    edges++;
    target[edges - 1] = v;
    weight[edges - 1] = w;
    next[edges - 1] = first[u - 1];
    first[u - 1] = edges;
}

static void exchange(int64_t i, int64_t j) {
    swap(&heapKey[i], &heapKey[j]);
    swap(&heapNode[i], &heapNode[j]);
}

static void insert(int64_t key, int64_t node) {
    heapSize++;
    heapKey[heapSize] = key;
    heapNode[heapSize] = node;
    int64_t i = heapSize;
    while (i > 1 && heapKey[i / 2] > heapKey[i]) {
        exchange(i, i / 2);
        i /= 2;
    }
}

static void deleteMin(void) {
    exchange(1, heapSize);
    heapSize--;
    int64_t i = 1;
    for (;;) {
        int64_t child = 2 * i;
        if (child > heapSize) break;
        if (child < heapSize) {
            if (heapKey[child + 1] < heapKey[child]) child++;
        }
        if (heapKey[i] <= heapKey[child]) break;
        exchange(i, child);
        i = child;
    }
}

static void search(int64_t source) {
    for (int64_t v = 1; v <= n; v++) dist[v - 1] = FAR;
    dist[source - 1] = 0;
    insert(0, source);
    while (heapSize > 0) {
        int64_t key = heapKey[1];
        int64_t u = heapNode[1];
        deleteMin();
        if (key == dist[u - 1]) {
            int64_t e = first[u - 1];
            while (e != 0) {
                int64_t v = target[e - 1];
                if (key + weight[e - 1] < dist[v - 1]) {
                    dist[v - 1] = key + weight[e - 1];
                    insert(dist[v - 1], v);
                }
                e = next[e - 1];
            }
        }
    }
}

int main(void) {
    int64_t total = 0;
    n = input();
    int64_t m = input();
    int64_t sources = input();
    seed = 314;
    for (int64_t i = 1; i <= m; i++) {
        int64_t a = pick(n);
        int64_t b = pick(n);
        int64_t w = pick(1000);
        addEdge(a, b, w);
        addEdge(b, a, w);
    }
    for (int64_t s = 1; s <= sources; s++) {
        search(pick(n));
        for (int64_t i = 1; i <= n; i++)
            if (dist[i - 1] < FAR) total += dist[i - 1];
    }
    print(total);
}
