// The groups of a long table.
#ifndef SELFIMPROVE_GROUPS_HPP
#define SELFIMPROVE_GROUPS_HPP

#include "model.hpp"
#include "values.hpp"

#include <memory>

namespace selfimprove {

// When the rows are listed group by group, group g has the positions from offsets()[g] up to
// offsets()[g + 1], and row() gives the table's row at each position. Rows in no group come after
// the last group. Pass this to stack::by.
class groups {
public:
    // For a table whose groups lie one after another. It borrows the offsets, which start at 0.
    static groups from_offsets(span<const std::int64_t> offsets) {
        if (offsets.size() == 0) throw error(errc::invalid, "the offsets must start with a 0");
        groups made;
        made.c_.count = offsets.size() - 1;
        made.c_.offsets = offsets.data();
        return made;
    }

    // Groups the rows that agree in every key, using as many threads as the model may. Each key is
    // a range of numbers or times. The groups ascend by the first key, then the second.
    template <class... Keys> static groups from_keys(const model &user, const Keys &...keys) {
        static_assert(sizeof...(Keys) > 0, "a table needs a key");
        static_assert(((detail::plain_type<detail::value_t<Keys>> != detail::no_type) && ...),
                      "a key is a range of numbers, times or arrays of characters");
        const si_stack columns[] = {stack<detail::value_t<Keys>>(keys).native(
            detail::plain_type<detail::value_t<Keys>>)...};
        const si_stack *pointers[sizeof...(Keys)];
        for (std::size_t i = 0; i < sizeof...(Keys); i++) pointers[i] = &columns[i];

        groups made;
        const std::size_t capacity = 2 * columns[0].items + 1;
        made.buffer_.reset(new std::int64_t[capacity]); // Unwritten pages cost nothing.
        detail::check(si_group(user.native(), pointers, sizeof...(Keys), made.buffer_.get(),
                               capacity, &made.c_));
        return made;
    }

    std::size_t size() const noexcept { return c_.count; }
    span<const std::int64_t> offsets() const noexcept { return {c_.offsets, c_.count + 1}; }
    std::size_t row(std::size_t position) const noexcept {
        return c_.rows ? static_cast<std::size_t>(c_.rows[position]) : position;
    }

    const si_groups &native() const noexcept { return c_; }

private:
    groups() = default;

    std::unique_ptr<std::int64_t[]> buffer_;
    si_groups c_ = detail::sized<si_groups>();
};

template <class T> stack<T> stack<T>::by(const groups &found) const noexcept {
    stack result = *this;
    result.c_.groups = &found.native();
    return result;
}

} // namespace selfimprove

#endif
