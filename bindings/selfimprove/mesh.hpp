// A finished triangulation, and the queries on it.
#ifndef SELFIMPROVE_MESH_HPP
#define SELFIMPROVE_MESH_HPP

#include "periodic_part.hpp"
#include "points.hpp"
#include "region.hpp"
#include "stack.hpp"
#include "weights.hpp"

#include <optional>
#include <vector>

namespace selfimprove {

// The neighbours of point v are joined[starts[v]] up to joined[starts[v + 1]].
struct adjacency {
    std::vector<std::int32_t> starts, joined;
};

namespace detail {
class meshes;
struct stacked_meshes;
} // namespace detail

// Owns its points and triangles, and outlives the model that made it. Threads may share its const
// members. Each wraps the function of the same name in selfimprove.h, and computes its answer on
// every call, unless the triangulator has already supplied it.
class mesh {
public:
    mesh() = default;

    // Copies the points of an instance, and takes the triangles that a triangulator gave for it.
    // Each call on such a mesh checks them.
    template <class Range>
    mesh(const Range &instance, std::vector<triangle> found) : triangles_(std::move(found)) {
        detail::append_points(points_, instance);
    }

    const std::vector<point> &points() const noexcept { return points_; }
    const std::vector<triangle> &triangles() const noexcept { return triangles_; }

    // For each triangle, the one opposite each vertex, or -1 on the hull.
    std::vector<std::array<std::int32_t, 3>> neighbors() const {
        if (solved_) return neighbors_;
        std::vector<std::array<std::int32_t, 3>> out(triangles_.size());
        call(si_neighbors, detail::flat(out), out.size());
        return out;
    }

    // The vertices on the convex hull, anticlockwise.
    std::vector<std::int32_t> hull() const {
        if (solved_) return hull_;
        std::vector<std::int32_t> out(points_.size());
        std::size_t count = 0;
        call(si_hull, out.data(), out.size(), &count);
        return {out.data(), out.data() + count};
    }

    // For each point, the first that equals it, or -1 if it is absent.
    std::vector<std::int32_t> representatives() const {
        if (solved_) return known_representatives();
        std::vector<std::int32_t> out(points_.size());
        call(si_representatives, out.data(), out.size());
        return out;
    }

    // For each triangle, the rows of the matrix that maps q - r to the barycentric weights of a
    // point q at the first two vertices, and then r, the third vertex.
    std::vector<std::array<double, 6>> transforms() const {
        std::vector<std::array<double, 6>> out(triangles_.size());
        call(si_transforms, detail::flat(out), out.size());
        return out;
    }

    // For each triangle, 1 if it is a sliver (flat up to rounding, as si_slivers says), or else 0.
    std::vector<std::uint8_t> slivers() const {
        std::vector<std::uint8_t> out(triangles_.size());
        call(si_slivers, out.data(), out.size());
        return out;
    }

    // For each point, the lowest-numbered triangle with it or an equal point as a vertex, or -1.
    std::vector<std::int32_t> vertex_triangles() const {
        std::vector<std::int32_t> out(points_.size());
        call(si_vertex_triangles, out.data(), out.size());
        return out;
    }

    // Each edge once, lower end first, sorted.
    std::vector<std::array<std::int32_t, 2>> edges() const {
        std::vector<std::array<std::int32_t, 2>> out(max_edges());
        std::size_t count = 0;
        call(si_edges, detail::flat(out), out.size(), &count);
        out.resize(count);
        return out;
    }

    adjacency vertex_neighbors() const {
        adjacency out;
        out.starts.resize(points_.size() + 1);
        out.joined.resize(2 * max_edges());
        call(si_vertex_neighbors, out.starts.data(), out.starts.size(), out.joined.data(),
             out.joined.size());
        out.joined.resize(static_cast<std::size_t>(out.starts.back()));
        return out;
    }

    // The area of each point's Voronoi cell. Without a clipping box, hull cells are infinite.
    std::vector<double> voronoi_areas() const { return areas_within(nullptr); }
    std::vector<double> voronoi_areas(const box &clip) const {
        const double bounds[] = {clip.xmin, clip.ymin, clip.xmax, clip.ymax};
        return areas_within(bounds);
    }

    // Keeps an index, so that the searches below no longer start with work linear in the mesh.
    // It pays if there will be many. It changes the time, never the answer.
    void build_index() {
        neighbors_ = neighbors();
        std::size_t count = 0;
        call(si_index_size, &count);
        std::vector<std::int32_t> index(count);
        call(si_build_index, index.data(), index.size());
        index_ = std::move(index);
    }

    // For each query point, the lowest-numbered triangle that contains it, or -1.
    template <class Range>
    std::vector<std::int32_t> locate(const Range &queries, const search &how = {}) const {
        const si_queries c = detail::native(queries, how);
        std::vector<std::int32_t> out(c.count);
        call(si_locate, &c, out.data(), out.size());
        return out;
    }

    template <class Range>
    selfimprove::weights weights(const Range &queries, const search &how = {}) const {
        const si_queries c = detail::native(queries, how);
        selfimprove::weights out(c.count, points_.size());
        call(si_weights, &c, detail::flat(out.vertices_), detail::flat(out.barycentric_), c.count);
        return out;
    }

    // Like weights, but for any method, including interpolation::natural.
    template <class Range>
    weight_lists list_weights(const Range &queries, const search &how = {}) const {
        const si_queries c = detail::native(queries, how);
        auto lists = detail::sized<si_weight_lists>();
        call(si_list_weights, &c, &lists);
        return weight_lists(lists, points_.size());
    }

    // Takes a row of one or more fields for each point, and returns such a row for each query
    // point. Query points outside the mesh get fill.
    template <class Range>
    std::vector<double> interpolate(span<const double> values, const Range &queries,
                                    double fill = detail::nan, const search &how = {}) const {
        const si_queries c = detail::native(queries, how);
        const si_fields fields = detail::fields(values, points_.size(), fill);
        std::vector<double> out(c.count * fields.field_count);
        call(si_interpolate, &c, &fields, out.data(), out.size());
        return out;
    }

private:
    friend class detail::meshes;
    friend struct detail::stacked_meshes;
    friend class periodic_mesh;

    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments) const {
        auto c = detail::sized<si_mesh>();
        c.points = detail::coordinates(points_);
        c.point_count = points_.size();
        c.triangles = detail::flat(triangles_);
        c.triangle_count = triangles_.size();
        c.neighbors = detail::flat(neighbors_);
        c.index = index_.empty() ? nullptr : index_.data();
        c.index_count = index_.size();
        c.vouched = solved_;
        if (periodic_) periodic_->add_to(c);
        detail::check(function(&c, arguments...));
    }

    // Derives the representatives from what the triangulator supplied. It does not test for NaN,
    // since that test fails in a program built with -ffast-math.
    std::vector<std::int32_t> known_representatives() const {
        std::vector<std::int32_t> out(points_.size(), -1);
        const auto set = [&](std::int32_t v, std::int32_t kept) {
            out[static_cast<std::size_t>(v)] = kept;
        };
        for (const std::int32_t v : hull_) set(v, v);
        for (const triangle &corners : triangles_)
            for (const std::int32_t v : corners) set(v, v);
        for (const auto &pair : duplicates_) set(pair[0], pair[1]);
        return out;
    }

    std::size_t max_edges() const noexcept { return points_.size() + triangles_.size(); }

    std::vector<double> areas_within(const double *bounds) const {
        std::vector<double> out(points_.size());
        call(si_voronoi_areas, bounds, out.data(), out.size());
        return out;
    }

    std::vector<point> points_;
    std::vector<triangle> triangles_;
    std::vector<std::array<std::int32_t, 3>> neighbors_; // if solved, or after build_index
    std::vector<std::int32_t> index_;
    std::optional<detail::periodic_part> periodic_; // only inside a periodic_mesh

    bool solved_ = false; // a triangulator made it, and supplied neighbors_ and the two below
    std::vector<std::int32_t> hull_;
    std::vector<std::array<std::int32_t, 2>> duplicates_;
};

} // namespace selfimprove

#endif
