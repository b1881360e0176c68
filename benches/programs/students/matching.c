// Counts the occurrences of random patterns in a random text, both as Knuth, Morris and Pratt did
// and with Rabin and Karp's rolling hash.
#include <stdbool.h>

#include "../numbers.h"

enum { MAXTEXT = 2000000, MAXPATTERN = 100 };
static unsigned char text[MAXTEXT];
static unsigned char pattern[MAXPATTERN];
static int64_t border[MAXPATTERN + 1];
static int64_t n, m, letters, modulus, seed;

static int64_t draw(int64_t limit) {
    seed = seed * 16807 % 2147483647;
    return seed % limit;
}

static unsigned char randomLetter(void) {
    return 'a' + draw(letters);
}

static void findBorders(void) {
    border[1] = 0;
    int64_t k = 0;
    for (int64_t i = 2; i <= m; i++) {
        while (k > 0 && pattern[k] != pattern[i - 1]) k = border[k];
        if (pattern[k] == pattern[i - 1]) k++;
        border[i] = k;
    }
}

static int64_t kmp(void) {
    findBorders();
    int64_t hits = 0;
    int64_t k = 0;
    for (int64_t i = 1; i <= n; i++) {
        while (k > 0 && pattern[k] != text[i - 1]) k = border[k];
        if (pattern[k] == text[i - 1]) k++;
        if (k == m) {
            hits++;
            k = border[k];
        }
    }
    return hits;
}

static bool matchesAt(int64_t start) {
    for (int64_t j = 1; j <= m; j++)
        if (text[start + j - 2] != pattern[j - 1]) return false;
    return true;
}

static int64_t rabinKarp(void) {
    int64_t wanted = 0;
    int64_t window = 0;
    int64_t lead = 1;
    int64_t hits = 0;
    for (int64_t i = 1; i <= m; i++) {
        wanted = (wanted * 256 + pattern[i - 1]) % modulus;
        window = (window * 256 + text[i - 1]) % modulus;
        lead = lead * 256 % modulus;
    }
    for (int64_t i = 1; i <= n - m + 1; i++) {
        if (window == wanted) {
            if (matchesAt(i)) hits++;
        }
        if (i + m <= n)
            window = (window * 256 + text[i + m - 1] + (modulus - lead) * text[i - 1]) % modulus;
    }
    return hits;
}

int main(void) {
    int64_t byBorders = 0, byHash = 0;
    n = input();
    letters = input();
    int64_t searches = input();
    modulus = input();
    seed = 808;
    for (int64_t i = 1; i <= n; i++) text[i - 1] = randomLetter();
    for (int64_t s = 1; s <= searches; s++) {
        m = 3 + draw(8);
        for (int64_t i = 1; i <= m; i++) pattern[i - 1] = randomLetter();
        byBorders += s * kmp();
        byHash += rabinKarp();
    }
    print(byBorders);
    print(byHash);
}
