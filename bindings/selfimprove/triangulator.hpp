// Delaunay triangulation, and Voronoi cells.
#ifndef SELFIMPROVE_TRIANGULATOR_HPP
#define SELFIMPROVE_TRIANGULATOR_HPP

#include "cells.hpp"
#include "meshes.hpp"
#include "model.hpp"
#include "region.hpp"

namespace selfimprove {

// The most triangles that an instance of so many points can have.
inline std::size_t max_triangles(std::size_t points) {
    std::size_t stride = 0;
    detail::check(si_max_triangles(points, &stride));
    return stride;
}

// Takes a range or a stack of any type for which is_point holds.
class triangulator : public model {
public:
    triangulator() : triangulator(options{}) {}
    explicit triangulator(const options &chosen) : model(nullptr, kind::triangulator, chosen) {}
    explicit triangulator(model &&loaded) : model(std::move(loaded), kind::triangulator) {}

    // Learns from the input, without computing an answer.
    template <class Input> void train_add(const Input &input) {
        run(si_train_add, points_of(input));
    }
    template <class Input> void train_add(const Input &input, const periodic &boxes) {
        run(si_train_add, points_of(input, boxes));
    }

    // These give the mesh of one instance.
    template <class Range> mesh delaunay(const Range &points) {
        return std::move(delaunay(stack<detail::value_t<Range>>(points)).front());
    }
    template <class Range> periodic_mesh delaunay(const Range &points, const periodic &box) {
        return std::move(delaunay(stack<detail::value_t<Range>>(points), box).front());
    }

    // These give a mesh for each round.
    template <class Point> std::vector<mesh> delaunay(const stack<Point> &frames) {
        return triangulate(points_of(frames), max_triangles(frames[0].size())).in_the_plane(frames);
    }
    template <class Point>
    std::vector<periodic_mesh> delaunay(const stack<Point> &frames, const periodic &boxes) {
        return triangulate(points_of(frames, boxes), 2 * frames[0].size()).on_the_torus();
    }

    // Copies nothing: round r gets counts[r] triangles, from triangles[r * stride] on, where
    // stride is max_triangles of an instance's length.
    template <class Input>
    void delaunay_into(const Input &input, span<triangle> triangles, span<std::int64_t> counts) {
        run(si_delaunay, points_of(input), detail::flat(triangles), triangles.size(), counts.data(),
            counts.size());
    }

    // These measure the cells of an instance, or of each round of a stack, and keep no mesh.
    template <class Input>
    cells voronoi(const Input &input, const region &within = {}, lists wanted = lists::none) {
        const std::optional<si_region> clip = within.native();
        return measure(points_of(input), clip ? &*clip : nullptr, wanted);
    }
    template <class Input>
    cells voronoi(const Input &input, const periodic &boxes, lists wanted = lists::none) {
        return measure(points_of(input, boxes), nullptr, wanted);
    }

private:
    template <class Input> static si_stack points_of(const Input &input) {
        using Point = detail::item_t<Input>;
        detail::require_point<Point>();
        return stack<Point>(input).native(SI_POINT);
    }

    template <class Input> static si_stack points_of(const Input &input, const periodic &boxes) {
        return boxes.applied_to(points_of(input));
    }

    template <class Function, class... Arguments>
    void run(Function function, const si_stack &in, Arguments... arguments) {
        call(function, &in, arguments...);
    }

    detail::meshes triangulate(const si_stack &in, std::size_t stride) {
        return {in, stride, [&](const si_meshes *out) { run(si_triangulate, in, out); }};
    }

    cells measure(const si_stack &in, const si_region *within, lists wanted) {
        return {in, wanted, [&](const si_cells *out) { run(si_voronoi, in, within, out); }};
    }
};

} // namespace selfimprove

#endif
