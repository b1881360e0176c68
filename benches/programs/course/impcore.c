_Noreturn void fail(const char *message);
void summarize(int tests);

static int narrow(long value) {
    if (value != (int)value) fail("Arithmetic overflow");
    return value;
}

#define add(a, b) narrow((long)(a) + (b))
#define sub(a, b) narrow((long)(a) - (b))
#define mul(a, b) narrow((long)(a) * (b))

static int divisor(int a, int b) {
    if (b == 0) fail("division by zero");
    if (a == -2147483647 - 1 && b == -1) fail("Arithmetic overflow");
    return b;
}

#define quot(a, b) ((a) / divisor(a, b))
#define mod(a, b) ((a) % divisor(a, b))

static int sum_between(int low, int high) {
    return low > high ? 0 : add(low, sum_between(add(low, 1), high));
}

static int power(int base, int exponent) {
    return exponent == 0 ? 1 : mul(base, power(base, sub(exponent, 1)));
}

static int ways(int n, int k) {
    return k == 0 || k == n ? 1 : add(ways(sub(n, 1), k), ways(sub(n, 1), sub(k, 1)));
}

static int digit_sum(int n) { return n < 10 ? n : add(mod(n, 10), digit_sum(quot(n, 10))); }

static int no_factor_from(int d, int n) {
    return mul(d, d) > n ? 1 : mod(n, d) == 0 ? 0 : no_factor_from(add(d, 1), n);
}

static int is_prime(int n) { return n >= 2 && no_factor_from(2, n); }

static int tests;
static void check(int holds, const char *test) {
    if (!holds) fail(test);
    tests++;
}
#define CHECK(test) check(test, #test)

int main(void) {
    CHECK(sum_between(1, 10) == 55);
    CHECK(sum_between(5, 4) == 0);
    CHECK(power(2, 10) == 1024);
    CHECK(power(7, 0) == 1);
    CHECK(ways(6, 2) == 15);
    CHECK(ways(9, 9) == 1);
    CHECK(digit_sum(9045) == 18);
    CHECK(digit_sum(3) == 3);
    CHECK(is_prime(97));
    CHECK(!is_prime(91));
    summarize(tests);
}
