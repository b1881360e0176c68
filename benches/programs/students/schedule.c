// Puts the tasks of random projects in topological order, and finds each project's length and slack.
#include "../numbers.h"

enum { MAXTASKS = 50000, MAXAFTER = 10 };
static int64_t after[MAXTASKS][MAXAFTER];
static int64_t degree[MAXTASKS], waiting[MAXTASKS], duration[MAXTASKS], earliest[MAXTASKS], latest[MAXTASKS], queue[MAXTASKS];
static int64_t n, links, finish, seed;

static int64_t roll(int64_t sides) {
    seed = seed * 16807 % 2147483647;
    return seed % sides + 1;
}

static int64_t max(int64_t a, int64_t b) {
    if (a > b) return a;
    return b;
}

static int64_t min(int64_t a, int64_t b) {
    if (a < b) return a;
    return b;
}

// A task only holds up tasks with lower numbers, so there is no cycle.
static void invent(void) {
    for (int64_t t = 1; t <= n; t++) {
        duration[t - 1] = roll(30);
        waiting[t - 1] = 0;
        earliest[t - 1] = 0;
    }
    for (int64_t t = 2; t <= n; t++) {
        degree[t - 1] = roll(links);
        for (int64_t k = 1; k <= degree[t - 1]; k++) {
            int64_t other = roll(t - 1);
            after[t - 1][k - 1] = other;
            waiting[other - 1]++;
        }
    }
}

static void forwardPass(void) {
    int64_t tail = 0;
    for (int64_t t = 1; t <= n; t++)
        if (waiting[t - 1] == 0) {
            tail++;
            queue[tail - 1] = t;
        }
    finish = 0;
    for (int64_t head = 1; head <= tail; head++) {
        int64_t t = queue[head - 1];
        finish = max(finish, earliest[t - 1] + duration[t - 1]);
        for (int64_t k = 1; k <= degree[t - 1]; k++) {
            int64_t u = after[t - 1][k - 1];
            earliest[u - 1] = max(earliest[u - 1], earliest[t - 1] + duration[t - 1]);
            waiting[u - 1]--;
            if (waiting[u - 1] == 0) {
                tail++;
                queue[tail - 1] = u;
            }
        }
    }
}

static void backwardPass(void) {
    for (int64_t i = n; i >= 1; i--) {
        int64_t t = queue[i - 1];
        int64_t deadline = finish;
        for (int64_t k = 1; k <= degree[t - 1]; k++)
            deadline = min(deadline, latest[after[t - 1][k - 1] - 1]);
        latest[t - 1] = deadline - duration[t - 1];
    }
}

int main(void) {
    int64_t lengths = 0, slack = 0;
    n = input();
    links = input();
    int64_t projects = input();
    seed = 11;
    for (int64_t p = 1; p <= projects; p++) {
        invent();
        forwardPass();
        backwardPass();
        lengths += finish;
        for (int64_t t = 1; t <= n; t++) slack = slack + latest[t - 1] - earliest[t - 1];
    }
    print(lengths);
    print(slack);
}
