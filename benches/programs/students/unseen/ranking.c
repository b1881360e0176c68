// Ranks students by their marks in random exams, using Shell sort, and hashes the rankings.
#include <stdbool.h>

#include "../../numbers.h"

enum { MAXSTUDENTS = 200000 };
static int64_t marks[MAXSTUDENTS], student[MAXSTUDENTS];
static int64_t n, seed;

static int64_t rnd(int64_t limit) {
    seed = (seed * 8121 + 28411) % 134456;
    return seed * limit / 134456;
}

// Higher marks come first, and ties go to the lower number.
static bool before(int64_t a, int64_t b) {
    if (marks[a - 1] != marks[b - 1]) return marks[a - 1] > marks[b - 1];
    else return a < b;
}

static void shellSort(void) {
    int64_t gap = 1;
    while (gap < n / 3) gap = 3 * gap + 1;
    do {
        for (int64_t i = gap + 1; i <= n; i++) {
            int64_t moving = student[i - 1];
            int64_t j = i;
            for (;;) {
                if (j <= gap) break;
                if (!before(moving, student[j - gap - 1])) break;
                student[j - 1] = student[j - gap - 1];
                j -= gap;
            }
            student[j - 1] = moving;
        }
        gap /= 3;
    } while (gap != 0);
}

int main(void) {
    int64_t check = 0;
    n = input();
    int64_t exams = input();
    seed = 1234;
    for (int64_t e = 1; e <= exams; e++) {
        for (int64_t i = 1; i <= n; i++) {
            student[i - 1] = i;
            marks[i - 1] = rnd(501);
            marks[i - 1] += rnd(501);
        }
        shellSort();
        for (int64_t i = 1; i <= n; i++) check = (check + i * student[i - 1]) % 1000000009;
    }
    print(check);
}
