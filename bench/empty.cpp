// The floor for start-up: a C++ program that loads the standard library and does nothing.
#include <iostream>

int main() { return std::cout.good() ? 0 : 1; }
