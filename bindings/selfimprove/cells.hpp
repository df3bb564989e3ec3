// The Voronoi cells of an instance, or of a stack.
#ifndef SELFIMPROVE_CELLS_HPP
#define SELFIMPROVE_CELLS_HPP

#include "points.hpp"
#include "stack.hpp"

#include <cstring>
#include <memory>
#include <vector>

namespace selfimprove {

// What to list beside the measures of the cells.
enum class lists { none, ridges, polygons, both };

// What each neighbour counts for in a bond order: the same, or the length of its ridge.
enum class weighting : std::uint32_t { equal = 0, length = SI_WEIGHTED };

// The fields of si_ridges.
struct ridges {
    std::vector<std::array<std::int32_t, 2>> pairs;
    std::vector<double> lengths;
    std::vector<std::int64_t> offsets;
};

// The fields of si_polygons.
struct polygons {
    std::vector<point> vertices;
    std::vector<std::int64_t> ring_offsets, cell_offsets;
};

namespace detail {

// Owns an array that the library gave.
class gift {
public:
    explicit gift(void *data) noexcept : data_(data, si_free_bytes) {}

    // A list that was not asked for has no array, and gives an empty copy.
    template <class T> void copy_to(std::vector<T> &copy, std::size_t count) const {
        copy.resize(data_ ? count : 0);
        if (!copy.empty()) std::memcpy(copy.data(), data_.get(), count * sizeof(T));
    }

private:
    std::unique_ptr<void, void (*)(void *)> data_;
};

} // namespace detail

// Owns its arrays, and outlives the model that made it. Threads may share it.
class cells {
public:
    cells() = default;

    // These are as in si_cells: a row for each point, round after round.
    const std::vector<double> &areas() const noexcept { return areas_; }
    const std::vector<point> &centroids() const noexcept { return centroids_; }
    const std::vector<double> &perimeters() const noexcept { return perimeters_; }
    const std::vector<double> &sides() const noexcept { return sides_; }

    // These throw unless they were asked for.
    const selfimprove::ridges &ridges() const {
        if (ridges_.offsets.empty())
            throw error(errc::invalid, "there are no ridges: call voronoi with lists::ridges");
        return ridges_;
    }
    const selfimprove::polygons &polygons() const {
        if (polygons_.cell_offsets.empty())
            throw error(errc::invalid, "there are no polygons: call voronoi with lists::polygons");
        return polygons_;
    }

    // For each point, the mean of exp(i k angle) over the ways to its neighbours, or NaN if it has
    // none. It needs the ridges.
    std::vector<std::complex<double>> bond_order(std::int32_t k = 6,
                                                 weighting by = weighting::equal) const {
        const selfimprove::ridges &found = ridges();
        const si_stack in = stack(points_, found.offsets.size() - 1).native(SI_POINT);
        auto c = detail::sized<si_ridges>();
        c.count = found.pairs.size();
        // The struct is an output elsewhere. Here it is only read.
        c.pairs = const_cast<std::int32_t *>(detail::flat(found.pairs));
        c.lengths = const_cast<double *>(found.lengths.data());
        c.offsets = const_cast<std::int64_t *>(found.offsets.data());
        std::vector<std::complex<double>> out(points_.size());
        detail::check(si_bond_order(&in, &c, k, static_cast<std::uint32_t>(by),
                                    reinterpret_cast<double *>(out.data()), out.size()));
        return out;
    }

private:
    friend class triangulator;

    // Makes room for the cells of a stack, and has solve call si_voronoi on it.
    template <class Point, class Solve>
    cells(const stack<Point> &in, lists wanted, Solve solve)
        : areas_(in.items().size()), perimeters_(areas_.size()), sides_(areas_.size()),
          centroids_(areas_.size()) {
        auto r = detail::sized<si_ridges>();
        auto p = detail::sized<si_polygons>();
        auto c = detail::sized<si_cells>();
        c.areas = areas_.data();
        c.centroids = reinterpret_cast<double *>(centroids_.data());
        c.perimeters = perimeters_.data();
        c.sides = sides_.data();
        c.capacity = areas_.size();
        if (wanted == lists::ridges || wanted == lists::both) c.ridges = &r;
        if (wanted == lists::polygons || wanted == lists::both) c.polygons = &p;
        solve(&c);

        // All have an owner before any copy can throw.
        const detail::gift pairs(r.pairs), lengths(r.lengths), offsets(r.offsets),
            vertices(p.vertices), ring_offsets(p.ring_offsets), cell_offsets(p.cell_offsets);
        pairs.copy_to(ridges_.pairs, r.count);
        lengths.copy_to(ridges_.lengths, r.count);
        offsets.copy_to(ridges_.offsets, in.rounds() + 1);
        vertices.copy_to(polygons_.vertices, p.vertex_count);
        ring_offsets.copy_to(polygons_.ring_offsets, p.ring_count + 1);
        cell_offsets.copy_to(polygons_.cell_offsets, areas_.size() + 1);
        if (c.ridges) detail::append_points(points_, in.items());
    }

    std::vector<double> areas_, perimeters_, sides_;
    std::vector<point> centroids_;
    selfimprove::ridges ridges_;
    selfimprove::polygons polygons_;
    std::vector<point> points_; // kept with the ridges, for their bonds
};

} // namespace selfimprove

#endif
