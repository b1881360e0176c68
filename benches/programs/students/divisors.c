// Adds up Euler's totient, finds the amicable numbers, and counts random pairs with no common divisor.
#include "../numbers.h"

enum { MAXN = 3000000 };
static int64_t smallest[MAXN], aliquot[MAXN];
static int64_t limit, seed;

static int64_t randomNumber(void) {
    seed = seed * 16807 % 2147483647;
    return seed % limit + 1;
}

static int64_t gcd(int64_t a, int64_t b) {
    if (b == 0) return a;
    else return gcd(b, a % b);
}

// Finds each number's smallest prime factor, and the sum of its proper divisors.
static void tabulate(void) {
    for (int64_t i = 2; i <= limit; i++)
        if (smallest[i - 1] == 0) {
            for (int64_t multiple = i; multiple <= limit; multiple += i)
                if (smallest[multiple - 1] == 0) smallest[multiple - 1] = i;
        }
    for (int64_t i = 1; i <= limit / 2; i++) {
        int64_t multiple = 2 * i;
        while (multiple <= limit) {
            aliquot[multiple - 1] += i;
            multiple += i;
        }
    }
}

static int64_t totient(int64_t n) {
    int64_t phi = n;
    while (n > 1) {
        int64_t p = smallest[n - 1];
        phi = phi / p * (p - 1);
        do {
            n /= p;
        } while (n % p == 0);
    }
    return phi;
}

int main(void) {
    int64_t totients = 0, amicable = 0, coprime = 0;
    limit = input();
    int64_t pairs = input();
    seed = 61;
    tabulate();
    for (int64_t i = 1; i <= limit; i++) totients += totient(i);
    for (int64_t a = 2; a <= limit; a++) {
        int64_t b = aliquot[a - 1];
        if (b > a && b <= limit) {
            if (aliquot[b - 1] == a) amicable = amicable + a + b;
        }
    }
    for (int64_t i = 1; i <= pairs; i++) {
        int64_t a = randomNumber();
        int64_t b = randomNumber();
        if (gcd(a, b) == 1) coprime++;
    }
    print(totients);
    print(amicable);
    print(coprime);
}
