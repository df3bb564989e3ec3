// The types of item that every sorter takes, and their layout in C.
#ifndef SELFIMPROVE_VALUES_HPP
#define SELFIMPROVE_VALUES_HPP

#include "stack.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace selfimprove {

// The bits of an IEEE 754 binary16.
struct float16 {
    std::uint16_t bits;
};

namespace detail {

inline constexpr int no_type = 0;

template <class T> constexpr int number_type() {
    constexpr int log_size = sizeof(T) == 1 ? 0 : sizeof(T) == 2 ? 1 : sizeof(T) == 4 ? 2 : 3;
    if (std::is_same_v<T, bool>) return SI_BOOL;
    if (std::is_same_v<T, float16>) return SI_FLOAT16;
    if (std::is_same_v<T, float>) return SI_FLOAT32;
    if (std::is_same_v<T, double>) return SI_FLOAT64;
    if (!std::is_integral_v<T> || sizeof(T) > 8) return no_type;
    return (std::is_signed_v<T> ? SI_INT8 : SI_UINT8) + log_size;
}

template <class Char> constexpr int text_type() {
    if (std::is_same_v<Char, char> || std::is_same_v<Char, unsigned char>) return SI_BYTES;
    return std::is_same_v<Char, char32_t> ? SI_UNICODE : no_type;
}

// The type code of items that the library can read in place.
template <class T> inline constexpr int plain_type = number_type<T>();
template <class Char, std::size_t N>
inline constexpr int plain_type<std::array<Char, N>> = N ? text_type<Char>() : no_type;
template <class Rep, class Period>
inline constexpr int plain_type<std::chrono::duration<Rep, Period>> =
    number_type<Rep>() == SI_INT64 ? SI_TIME : number_type<Rep>();
template <class Clock, class Duration>
inline constexpr int plain_type<std::chrono::time_point<Clock, Duration>> = plain_type<Duration>;

// The type code of strings that must first be padded to one length.
template <class T> inline constexpr int string_type = no_type;
template <class Char, class Allocator>
inline constexpr int string_type<std::basic_string<Char, std::char_traits<Char>, Allocator>> =
    text_type<Char>();
template <class Char>
inline constexpr int string_type<std::basic_string_view<Char>> = text_type<Char>();

// Calls use with the C form of a stack of strings.
template <class String, class Use> void with_padded(const stack<String> &strings, Use use) {
    const span<const String> items = strings.items();
    std::size_t width = 1;
    // The parentheses keep the macro max of <windows.h> from expanding.
    for (const String &text : items) width = (std::max)(width, text.size());

    std::vector<typename String::value_type> padded;
    if (items.size() > padded.max_size() / width)
        throw error(errc::memory, "the strings are too long to be padded to one length");
    padded.resize(items.size() * width);
    for (std::size_t i = 0; i < items.size(); i++)
        std::copy(items[i].begin(), items[i].end(), padded.data() + i * width);

    si_stack c = strings.native(string_type<String>);
    c.data = padded.data();
    c.item_size = width * sizeof padded[0];
    use(c);
}

} // namespace detail
} // namespace selfimprove

#endif
