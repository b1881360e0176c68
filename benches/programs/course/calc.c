unsigned long input(void);
void print(unsigned long number);

int main(void) {
    unsigned long width = input(), height = input(), depth = input();
    unsigned long front = width * height, side = height * depth, top = depth * width;
    print(front * depth);
    unsigned long surface = 2 * (front + side + top);
    print(surface);
    unsigned long edges = 4 * (width + height + depth);
    print(edges);
    unsigned long panels = surface * input();
    print(panels + edges * input());
}
