// Computes 1! + 2! + ... + n! exactly, in arrays of four-digit groups, divides the sum by n + 1,
// and adds up the decimal digits of the quotient.
#include "../../numbers.h"

enum { BASE = 10000, MAXLENGTH = 50000 };
static int64_t term[MAXLENGTH], sum[MAXLENGTH];
static int64_t termLength, sumLength;

static void multiplyTerm(int64_t factor) {
    int64_t carry = 0;
    for (int64_t i = 1; i <= termLength; i++) {
        carry += term[i - 1] * factor;
        term[i - 1] = carry % BASE;
        carry /= BASE;
    }
    while (carry > 0) {
        termLength++;
        term[termLength - 1] = carry % BASE;
        carry /= BASE;
    }
}

static void addTerm(void) {
    if (termLength > sumLength) sumLength = termLength;
    int64_t carry = 0;
    for (int64_t i = 1; i <= sumLength; i++) {
        int64_t group = sum[i - 1] + term[i - 1] + carry;
        if (group >= BASE) {
            sum[i - 1] = group - BASE;
            carry = 1;
        } else {
            sum[i - 1] = group;
            carry = 0;
        }
    }
    if (carry > 0) {
        sumLength++;
        sum[sumLength - 1] = carry;
    }
}

// Divides the sum in place, and returns the remainder.
static int64_t divideSum(int64_t divisor) {
    int64_t rest = 0;
    for (int64_t i = sumLength; i >= 1; i--) {
        rest = rest * BASE + sum[i - 1];
        sum[i - 1] = rest / divisor;
        rest %= divisor;
    }
    return rest;
}

static int64_t digitSum(int64_t x) {
    int64_t total = 0;
    do {
        total += x % 10;
        x /= 10;
    } while (x != 0);
    return total;
}

int main(void) {
    int64_t digits = 0;
    int64_t n = input();
    term[0] = 1;
    termLength = 1;
    for (int64_t k = 1; k <= n; k++) {
        multiplyTerm(k);
        addTerm();
    }
    print(divideSum(n + 1));
    for (int64_t i = 1; i <= sumLength; i++) digits += digitSum(sum[i - 1]);
    print(digits);
}
