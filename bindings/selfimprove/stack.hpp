// The input of a call.
#ifndef SELFIMPROVE_STACK_HPP
#define SELFIMPROVE_STACK_HPP

#include "error.hpp"
#include "span.hpp"

#include <cstdint>
#include <string>

namespace selfimprove {
namespace detail {

// A C struct, zeroed and with its size set.
template <class Struct> constexpr Struct sized() noexcept {
    Struct zeroed{};
    zeroed.size = sizeof zeroed;
    return zeroed;
}

} // namespace detail

// Lets another thread, or a signal handler, watch a call's progress and stop it between instances.
class progress {
public:
    progress() = default;
    progress(const progress &) = delete;
    progress &operator=(const progress &) = delete;

    // The number of instances finished by all the calls that were given this object.
    std::uint64_t rounds() const noexcept { return __atomic_load_n(&c_.rounds, __ATOMIC_SEQ_CST); }

    // Makes those calls, and later ones, throw errc::stopped. Models keep what they have learned.
    void stop() noexcept { __atomic_store_n(&c_.stop, 1, __ATOMIC_SEQ_CST); }

private:
    template <class> friend class stack;
    si_progress c_ = detail::sized<si_progress>();
};

class groups;

// Borrows instances of equal length that lie one after another in a contiguous range.
// Wherever a stack is taken, a plain range stands for one instance.
template <class T> class stack {
public:
    explicit stack(span<const T> items, std::size_t rounds = 1) : items_(items) {
        c_.data = items.data();
        c_.rounds = rounds;
        c_.items = rounds ? items.size() / rounds : 0;
        c_.item_size = sizeof(T);
        if (c_.rounds * c_.items != items.size())
            throw error(errc::invalid, std::to_string(items.size()) + " items do not make " +
                                           std::to_string(rounds) + " rounds of equal length");
    }

    // Returns this stack with an id for each item's source: a row for all rounds, or one for each.
    [[nodiscard]] stack with_sources(span<const std::int64_t> ids) const {
        if (ids.size() != c_.items && ids.size() != items_.size())
            throw error(errc::invalid, std::to_string(ids.size()) + " sources do not fit " +
                                           std::to_string(c_.rounds) + " rounds of " +
                                           std::to_string(c_.items) + " items");
        stack result = *this;
        result.c_.sources = ids.data();
        result.c_.source_count = ids.size();
        return result;
    }

    // Treats this stack of one round as a long table, whose groups are the instances. The result
    // borrows the groups.
    [[nodiscard]] stack by(const groups &found) const noexcept;
    stack by(const groups &&) const = delete;

    // Returns this stack with a progress object, through which a call can be watched and stopped.
    [[nodiscard]] stack with_progress(progress &watched) const noexcept {
        stack result = *this;
        result.c_.progress = &watched.c_;
        return result;
    }

    std::size_t rounds() const noexcept { return c_.rounds; }
    span<const T> items() const noexcept { return items_; }
    span<const T> operator[](std::size_t round) const noexcept {
        return {items_.data() + round * c_.items, c_.items};
    }

    // The C struct, for items of a type such as SI_FLOAT64.
    si_stack native(std::int64_t type) const noexcept {
        si_stack typed = c_;
        typed.type = type;
        return typed;
    }

private:
    span<const T> items_;
    si_stack c_ = detail::sized<si_stack>();
};

template <class Range> stack(const Range &, std::size_t = 1) -> stack<detail::value_t<Range>>;

namespace detail {

// The type of the items of a stack or a range.
template <class Input> struct item { using type = value_t<Input>; };
template <class T> struct item<stack<T>> { using type = T; };
template <class Input> using item_t = typename item<Input>::type;

} // namespace detail
} // namespace selfimprove

#endif
