// The wrapper compiles after <windows.h>, which defines macros with everyday names.

#ifdef _WIN32
#include <windows.h>
#else
// Other systems' standard headers need not allow for those macros, so they come first.
#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <complex>
#include <functional>
#include <iterator>
#include <limits>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <random>
#include <string>
#include <system_error>
#include <vector>

#define near
#define far
#define pascal
#define cdecl
#define IN
#define OUT
#define OPTIONAL
#define ERROR 0
#define interface struct
#define hyper long long
#endif

// Some toolchains for Windows leave these out, but Microsoft's has them.
#ifndef max
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define min(a, b) (((a) < (b)) ? (a) : (b))
#endif
#ifndef small
#define small char
#endif

#include "check.hpp"

int main() {
    const std::vector<std::string> words = {"pear", "fig", "apple"};
    CHECK(si::sorter().argsort(words) == positions{2, 1, 0});
    CHECK(max(1, 2) == 2 && min(1, 2) == 1); // The host keeps its macros.
}
