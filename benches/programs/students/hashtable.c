// Adds, looks up and deletes random keys in a hash table with linear probing.
#include "../numbers.h"

enum { CAPACITY = 500000 };
enum { UNUSED, OCCUPIED, DELETED };
static int64_t keys[CAPACITY + 1], counts[CAPACITY + 1];
static int64_t slot[CAPACITY + 1];
static int64_t size, entries, seed;

static int64_t nextRandom(int64_t limit) {
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

static int64_t hash(int64_t key) {
    return (key * 40503 + key / 1024) % size;
}

// The slot that holds the key, or -1.
static int64_t locate(int64_t key) {
    int64_t h = hash(key);
    int64_t tries = 0;
    while (slot[h] != UNUSED && tries < size) {
        if (slot[h] == OCCUPIED && keys[h] == key) return h;
        h = (h + 1) % size;
        tries++;
    }
    return -1;
}

static void add(int64_t key) {
    int64_t h = locate(key);
    if (h < 0) {
        h = hash(key);
        while (slot[h] == OCCUPIED) h = (h + 1) % size;
        slot[h] = OCCUPIED;
        keys[h] = key;
        counts[h] = 0;
        entries++;
    }
    counts[h]++;
}

static void discard(int64_t key) {
    int64_t h = locate(key);
    if (h >= 0) {
        slot[h] = DELETED;
        entries--;
    }
}

static int64_t lookup(int64_t key) {
    int64_t h = locate(key);
    if (h < 0) return 0;
    else return counts[h];
}

int main(void) {
    int64_t found = 0;
    size = input();
    int64_t universe = input();
    int64_t operations = input();
    seed = 2718;
    for (int64_t i = 1; i <= operations; i++) {
        int64_t key = nextRandom(universe);
        key = key * key % 99999989;
        switch (nextRandom(8)) {
        case 0:
        case 1:
        case 2:
            add(key);
            break;
        case 3:
            discard(key);
            break;
        default:
            found += lookup(key);
            break;
        }
    }
    print(entries);
    print(found);
}
