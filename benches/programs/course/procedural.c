_Noreturn void fail(const char *message);
long input(void);
void print(long number);

static long a[100];

static long *at(long index) {
    if (index < 1 || index > 100) fail("index out of range");
    return &a[index - 1];
}

static long gcd(long a, long b) { return b == 0 ? a : gcd(b, a % b); }

static void insert(long last, long item) {
    for (; last != 0 && *at(last) > item; last--) *at(last + 1) = *at(last);
    *at(last + 1) = item;
}

int main(void) {
    long n = input(), common = 0;
    for (long i = 1; i <= n; i++) insert(i - 1, input());
    for (long i = 1; i <= n; i++) {
        print(*at(i));
        common = gcd(common, *at(i));
    }
    print(common);
}
