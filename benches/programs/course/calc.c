#include "../numbers.h"

int main(void) {
    uint64_t width = input(), height = input(), depth = input();
    uint64_t front = width * height, side = height * depth, top = depth * width;
    print(front * depth);
    uint64_t surface = 2 * (front + side + top);
    print(surface);
    uint64_t edges = 4 * (width + height + depth);
    print(edges);
    uint64_t panels = surface * input();
    print(panels + edges * input());
}
