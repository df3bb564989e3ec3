// Interpolation in each round of a stack.
#ifndef SELFIMPROVE_MAPS_HPP
#define SELFIMPROVE_MAPS_HPP

#include "triangulator.hpp"

namespace selfimprove {
namespace detail {

// Meshes, laid out as si_triangulate writes them.
struct stacked_meshes {
    std::vector<point> points;
    std::vector<triangle> triangles, neighbors;
    std::vector<std::int64_t> counts;
    bool trusted = true;

    explicit stacked_meshes(span<const mesh> meshes) {
        for (const mesh &each : meshes) {
            const std::size_t items = each.points_.size(), stride = max_triangles(items);
            if (items != meshes[0].points_.size() || each.triangles_.size() > stride)
                throw error(errc::invalid, "round " + std::to_string(counts.size()) + " has " +
                                               std::to_string(items) + " points and " +
                                               std::to_string(each.triangles_.size()) +
                                               " triangles, which do not fit the stack");
            append_points(points, each.points_);
            triangles.insert(triangles.end(), each.triangles_.begin(), each.triangles_.end());
            neighbors.insert(neighbors.end(), each.neighbors_.begin(), each.neighbors_.end());
            counts.push_back(static_cast<std::int64_t>(each.triangles_.size()));
            triangles.resize(counts.size() * stride);
            neighbors.resize(counts.size() * stride);
            trusted = trusted && each.solved_;
        }
    }
};

} // namespace detail

// Like mesh::interpolate, at the same query points for each mesh. All meshes must have the same
// number of points. The values and the result are laid out round after round, and the rounds are
// spread over threads.
template <class Range>
std::vector<double> interpolate(span<const mesh> meshes, span<const double> values,
                                const Range &queries, double fill = detail::nan,
                                const search &how = {}) {
    detail::stacked_meshes all(meshes);
    auto solved = detail::sized<si_meshes>();
    solved.triangles = detail::flat(all.triangles);
    solved.neighbors = all.trusted ? detail::flat(all.neighbors) : nullptr;
    solved.counts = all.counts.data();
    solved.triangle_capacity = all.triangles.size();
    solved.round_capacity = all.counts.size();
    const si_stack frames = stack<point>(all.points, meshes.size()).native(SI_POINT);
    const si_queries c = detail::native(queries, how);
    const si_fields fields = detail::fields(values, all.points.size(), fill);
    std::vector<double> out(meshes.size() * c.count * fields.field_count);
    const std::uint32_t flags = all.trusted ? SI_VOUCHED : 0;
    detail::check(
        si_interpolate_stack(&solved, &frames, flags, &c, &fields, out.data(), out.size()));
    return out;
}

} // namespace selfimprove

#endif
