// Delaunay triangulation, and Voronoi cells.
#ifndef SELFIMPROVE_TRIANGULATOR_HPP
#define SELFIMPROVE_TRIANGULATOR_HPP

#include "cells.hpp"
#include "mesh.hpp"
#include "model.hpp"
#include "region.hpp"

namespace selfimprove {

// The most triangles that an instance of so many points can have.
inline std::size_t max_triangles(std::size_t points) {
    std::size_t stride = 0;
    detail::check(si_max_triangles(points, &stride));
    return stride;
}

namespace detail {

// Room for each round's rows of int32_t. It is not cleared, as much of it is never written.
template <class Row> class rows {
public:
    rows(std::size_t rounds, std::size_t stride)
        : stride_(stride), capacity_(rounds * stride), rows_(new Row[capacity_]) {}

    std::int32_t *native() noexcept { return reinterpret_cast<std::int32_t *>(rows_.get()); }
    std::size_t capacity() const noexcept { return capacity_; }

    std::vector<Row> copy(std::size_t round, std::int64_t count) const {
        const Row *first = rows_.get() + round * stride_;
        return std::vector<Row>(first, first + count);
    }

private:
    std::size_t stride_, capacity_;
    std::unique_ptr<Row[]> rows_;
};

} // namespace detail

// Takes a range or a stack of any type for which is_point holds.
class triangulator : public model {
public:
    triangulator() : triangulator(options{}) {}
    explicit triangulator(const options &chosen) : model(nullptr, kind::triangulator, chosen) {}
    explicit triangulator(model &&loaded) : model(std::move(loaded), kind::triangulator) {}

    // Learns without answering.
    template <class Input> void train_add(const Input &input) { run(si_train_add, input); }

    // Gives the mesh of one instance.
    template <class Range> mesh delaunay(const Range &points) {
        return std::move(delaunay(stack<detail::value_t<Range>>(points)).front());
    }

    // Gives a mesh for each round.
    template <class Point> std::vector<mesh> delaunay(const stack<Point> &frames) {
        const std::size_t rounds = frames.rounds(), items = frames[0].size();
        detail::rows<triangle> triangles(rounds, max_triangles(items));
        detail::rows<triangle> neighbors(rounds, max_triangles(items));
        detail::rows<std::int32_t> hulls(rounds, items);
        detail::rows<std::array<std::int32_t, 2>> duplicates(rounds, items);
        std::vector<std::int64_t> counts(rounds), hull_counts(rounds), duplicate_counts(rounds);

        auto c = detail::sized<si_meshes>();
        c.triangles = triangles.native();
        c.counts = counts.data();
        c.neighbors = neighbors.native();
        c.hulls = hulls.native();
        c.hull_counts = hull_counts.data();
        c.duplicates = duplicates.native();
        c.duplicate_counts = duplicate_counts.data();
        c.triangle_capacity = triangles.capacity();
        c.point_capacity = hulls.capacity();
        c.round_capacity = rounds;
        run(si_triangulate, frames, &c);

        std::vector<mesh> meshes;
        meshes.reserve(rounds);
        for (std::size_t r = 0; r < rounds; r++) {
            mesh &made = meshes.emplace_back(frames[r], triangles.copy(r, counts[r]));
            made.neighbors_ = neighbors.copy(r, counts[r]);
            made.hull_ = hulls.copy(r, hull_counts[r]);
            made.duplicates_ = duplicates.copy(r, duplicate_counts[r]);
            made.solved_ = true;
        }
        return meshes;
    }

    // Copies nothing: round r gets counts[r] triangles, from triangles[r * stride] on, where
    // stride is max_triangles of an instance's length.
    template <class Input>
    void delaunay_into(const Input &input, span<triangle> triangles, span<std::int64_t> counts) {
        run(si_delaunay, input, detail::flat(triangles), triangles.size(), counts.data(),
            counts.size());
    }

    // Measures the cells of an instance, or of each round of a stack, and keeps no mesh.
    template <class Input>
    cells voronoi(const Input &input, const region &within = {}, lists wanted = lists::none) {
        const stack<detail::item_t<Input>> in(input);
        const std::optional<si_region> clip = within.native();
        return cells(in, wanted, [&](const si_cells *room) {
            run(si_voronoi, in, clip ? &*clip : nullptr, room);
        });
    }

private:
    template <class Function, class Input, class... Arguments>
    void run(Function function, const Input &input, Arguments... arguments) {
        using Point = detail::item_t<Input>;
        detail::require_point<Point>();
        const si_stack c = stack<Point>(input).native(SI_POINT);
        call(function, &c, arguments...);
    }
};

} // namespace selfimprove

#endif
