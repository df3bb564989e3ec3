// Points and triangles, and their layout in C.
#ifndef SELFIMPROVE_POINTS_HPP
#define SELFIMPROVE_POINTS_HPP

#include "span.hpp"

#include <array>
#include <complex>
#include <cstdint>
#include <cstring>
#include <vector>

namespace selfimprove {

// A NaN in either coordinate means that the source is absent.
struct point {
    double x, y;
};

// Three positions in an instance, anticlockwise.
using triangle = std::array<std::int32_t, 3>;

// Whether a type is two doubles, x then y. Specialize it for your own.
template <class T> inline constexpr bool is_point = false;
template <> inline constexpr bool is_point<point> = true;
template <> inline constexpr bool is_point<std::array<double, 2>> = true;
template <> inline constexpr bool is_point<std::complex<double>> = true;

namespace detail {

template <class T> constexpr void require_point() {
    static_assert(is_point<T>, "use selfimprove::point, or specialize selfimprove::is_point");
    static_assert(!is_point<T> || (sizeof(T) == sizeof(point) && std::is_standard_layout_v<T>),
                  "a point must be two doubles and nothing else");
}

// Returns a range of any kind of point as a C array. Only C may read it as doubles: C++'s aliasing
// rules forbid that.
template <class Range> const double *coordinates(const Range &points) noexcept {
    require_point<value_t<Range>>();
    return static_cast<const double *>(static_cast<const void *>(std::data(points)));
}

// Copies a range of any kind of point.
template <class Range> void append_points(std::vector<point> &to, const Range &points) {
    const std::size_t first = to.size(), count = std::size(points);
    to.resize(first + count);
    if (count) std::memcpy(&to[first], coordinates(points), count * sizeof(point));
}

// Returns a range of std::array as a flat C array.
template <class Rows> auto flat(Rows &rows) noexcept {
    return std::size(rows) ? std::data(rows)->data() : nullptr;
}

} // namespace detail
} // namespace selfimprove

#endif
