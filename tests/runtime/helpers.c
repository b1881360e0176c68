/* This program needs every function that LLVM may call unasked. Its numbers come from the input, so
   the optimizer cannot work the results out. */

typedef long long i64;
typedef unsigned long long u64;
typedef __SIZE_TYPE__ size_t;

i64 tiny_input(void);
void tiny_print(i64);
int bcmp(const void *, const void *, size_t);
i64 __muldi3(i64, i64), __mulodi4(i64, i64, int *);

static unsigned char bytes[2048];

static void arithmetic(i64 a, i64 b) {
    i64 product;
    int overflowed = __builtin_mul_overflow(a, b, &product);
    tiny_print(product);
    tiny_print(overflowed);
#ifdef __i386__
    /* Today's LLVM expands these two in place, so they are called by name. */
    tiny_print(__mulodi4(a, b, &overflowed) == __muldi3(a, b) ? __muldi3(a, b) : 0);
#else
    tiny_print(a * (u64)b);
#endif
    tiny_print(overflowed);
    tiny_print((u64)a << (b & 63));
    tiny_print((u64)a >> (b & 63));
    tiny_print(a >> (b & 63));
    if (b == 0) return;
    tiny_print((u64)a / (u64)b);
    tiny_print((u64)a % (u64)tiny_input());
    if (b == -1) return;
    tiny_print(a / b);
    tiny_print(a % tiny_input());
}

static void print_checksum(void) {
    unsigned sum = 0;
    for (size_t i = 0; i < sizeof bytes; i++) sum = sum * 31 + bytes[i];
    tiny_print(sum);
}

static void memory(size_t to, size_t from, size_t count) {
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = i % 251;
    int order = __builtin_memcmp(bytes + to, bytes + from, count);
    tiny_print((order > 0) - (order < 0));
    tiny_print(bcmp(bytes + to, bytes + from, count) != 0);
    tiny_print(__builtin_strlen((char *)bytes + from));
    tiny_print((unsigned char *)__builtin_memmove(bytes + to, bytes + from, count) - bytes);
    print_checksum();
    tiny_print((unsigned char *)__builtin_memcpy(bytes + 1024 + to, bytes + from, count) - bytes);
    tiny_print((unsigned char *)__builtin_memset(bytes + from, to, count) - bytes);
    print_checksum();
}

int main(void) {
    for (i64 cases = tiny_input(); cases > 0; cases--) {
        i64 a = tiny_input();
        arithmetic(a, tiny_input());
    }
    for (i64 cases = tiny_input(); cases > 0; cases--) {
        size_t to = tiny_input();
        size_t from = tiny_input();
        memory(to, from, tiny_input());
    }
    return 0;
}
