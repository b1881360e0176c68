unsigned long input(void);
void print(unsigned long number);

int main(void) {
    unsigned long a = 0, b = 1, sum = 0, sign = 0;
    for (unsigned long count = input(); count != 0; count--) {
        print(b);
        sum = sign == 0 ? sum + b : sum - b;
        print(sum);
        sign = 1 - sign;
        b = a + b;
        a = b - a;
    }
    unsigned long product = 0;
    for (unsigned long times = input(); times != 0; times--) product += sum;
    print(product);
}
