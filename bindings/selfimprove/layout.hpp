// Where the instances of a call lie, in a stack or in a long table.
#ifndef SELFIMPROVE_LAYOUT_HPP
#define SELFIMPROVE_LAYOUT_HPP

#include "points.hpp"
#include "stack.hpp"

#include <vector>

namespace selfimprove::detail {

// Numbers the items of a call by position, instance after instance. It owns a copy of the groups of
// a long table.
class layout {
public:
    layout() = default;
    explicit layout(const si_stack &in) : rounds_(in.rounds), items_(in.items) {
        if (const si_groups *groups = in.groups) {
            offsets_.assign(groups->offsets, groups->offsets + groups->count + 1);
            if (groups->rows) rows_.assign(groups->rows, groups->rows + in.items);
        }
    }

    bool is_table() const noexcept { return !offsets_.empty(); }
    std::size_t instances() const noexcept { return is_table() ? offsets_.size() - 1 : rounds_; }

    // The position of instance r's first item, and the index of its first triangle in the output.
    std::size_t start(std::size_t r) const noexcept {
        return is_table() ? static_cast<std::size_t>(offsets_[r]) : r * items_;
    }
    std::size_t first_triangle(std::size_t r, std::size_t stride) const noexcept {
        return is_table() ? 2 * start(r) : r * stride;
    }

    // Picks the points of instance r out of all the points of the call.
    template <class Point> std::vector<Point> gather(span<const Point> all, std::size_t r) const {
        std::vector<Point> some;
        some.reserve(start(r + 1) - start(r));
        for (std::size_t i = start(r); i < start(r + 1); i++)
            some.push_back(all[rows_.empty() ? i : static_cast<std::size_t>(rows_[i])]);
        return some;
    }

    // Returns a C stack of points with this layout. It fills groups, and borrows both arguments.
    si_stack native(const std::vector<point> &points, si_groups &groups) const {
        si_stack c = stack(points, rounds_).native(SI_POINT);
        if (is_table()) {
            groups = {sizeof groups, instances(), offsets_.data(),
                      rows_.empty() ? nullptr : rows_.data()};
            c.groups = &groups;
        }
        return c;
    }

private:
    std::size_t rounds_ = 0, items_ = 0;
    std::vector<std::int64_t> offsets_, rows_;
};

} // namespace selfimprove::detail

#endif
