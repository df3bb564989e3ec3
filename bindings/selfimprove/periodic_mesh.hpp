// The triangulation of a periodic box, and the queries on it.
#ifndef SELFIMPROVE_PERIODIC_MESH_HPP
#define SELFIMPROVE_PERIODIC_MESH_HPP

#include "mesh.hpp"
#include "periodic.hpp"

namespace selfimprove {

// A Delaunay triangulation of a periodic box. It has two triangles for each distinct point, and no
// hull. Query points may lie anywhere, inside the box or not.
class periodic_mesh {
public:
    periodic_mesh() {
        torus_.periodic_.emplace();
        torus_.solved_ = true;
    }

    // The points, wrapped into the box, and the box. Both are rounded to one binary grid.
    const std::vector<point> &points() const noexcept { return torus_.points(); }
    const selfimprove::lattice &lattice() const noexcept { return torus_.periodic_->box; }

    // A corner with the image {i, j} lies at its point + i * (lx, 0) + j * (tilt, ly).
    const std::vector<triangle> &triangles() const noexcept { return torus_.triangles(); }
    const std::vector<std::array<image, 3>> &images() const noexcept {
        return torus_.periodic_->images;
    }

    std::vector<std::array<std::int32_t, 3>> neighbors() const { return torus_.neighbors(); }
    std::vector<std::int32_t> representatives() const { return torus_.representatives(); }

    // Each edge once, lower end first, sorted, and the image of its second point. In a small box, two
    // points may have several edges, and a point may have some with itself.
    std::vector<std::array<std::int32_t, 2>> edges() const { return torus_.edges(); }
    std::vector<image> edge_images() const {
        std::vector<image> out(torus_.max_edges());
        std::size_t count = 0;
        torus_.call(si_edge_images, detail::flat(out), out.size(), &count);
        out.resize(count);
        return out;
    }

    // The rest are as for a mesh of the plane.
    adjacency vertex_neighbors() const { return torus_.vertex_neighbors(); }
    std::vector<std::int32_t> vertex_triangles() const { return torus_.vertex_triangles(); }

    void build_index() {
        detail::periodic_part &part = *torus_.periodic_;
        const periodic box(part.box);
        const si_stack in = box.applied_to(stack(points()).native(SI_POINT));
        auto padding = std::make_shared<detail::periodic_padding>();
        detail::check(si_cover(&in, detail::flat(triangles()), part.flat_images(),
                               part.images.size(), &padding->lists));
        part.padding = std::move(padding);
        torus_.build_index();
    }

    // For each query point, a triangle that contains an image of it, or -1 if it is not finite.
    template <class Range>
    std::vector<std::int32_t> locate(const Range &queries, const search &how = {}) const {
        return torus_.locate(queries, how);
    }

    template <class Range>
    selfimprove::weights weights(const Range &queries, const search &how = {}) const {
        return torus_.weights(queries, how);
    }

    template <class Range>
    weight_lists list_weights(const Range &queries, const search &how = {}) const {
        return torus_.list_weights(queries, how);
    }

    template <class Range>
    std::vector<double> interpolate(span<const double> values, const Range &queries,
                                    double fill = detail::nan, const search &how = {}) const {
        return torus_.interpolate(values, queries, fill, how);
    }

private:
    friend class detail::meshes;

    mesh torus_; // It always has its periodic part.
};

} // namespace selfimprove

#endif
