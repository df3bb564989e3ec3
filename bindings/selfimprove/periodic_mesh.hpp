// The triangulation of a periodic box, and the queries on it.
#ifndef SELFIMPROVE_PERIODIC_MESH_HPP
#define SELFIMPROVE_PERIODIC_MESH_HPP

#include "library_array.hpp"
#include "mesh.hpp"
#include "periodic.hpp"

namespace selfimprove {

// A Delaunay triangulation of a periodic box. It has two triangles for each distinct point, and no
// hull. Query points may lie anywhere, inside the box or not.
class periodic_mesh {
public:
    periodic_mesh() = default;

    // The points, wrapped into the box, and the box. Both are rounded to one binary grid.
    const std::vector<point> &points() const noexcept { return torus_.points(); }
    const selfimprove::lattice &lattice() const noexcept { return lattice_; }

    // A corner with the image {i, j} lies at its point + i * (lx, 0) + j * (tilt, ly).
    const std::vector<triangle> &triangles() const noexcept { return torus_.triangles(); }
    const std::vector<std::array<image, 3>> &images() const noexcept { return images_; }

    std::vector<std::array<std::int32_t, 3>> neighbors() const { return torus_.neighbors(); }
    std::vector<std::int32_t> representatives() const { return torus_.representatives(); }

    void build_index() {
        const std::shared_ptr<padding> made = new_padding();
        made->plane.build_index();
        padding_ = made;
    }

    // For each query point, a triangle that contains an image of it, or -1 if it is not finite.
    template <class Range>
    std::vector<std::int32_t> locate(const Range &queries, const search &how = {}) const {
        const std::shared_ptr<const padding> copies = padding_ ? padding_ : new_padding();
        std::vector<std::int32_t> found = copies->plane.locate(wrapped(queries), how);
        to_originals(found, copies->rows);
        return found;
    }

    template <class Range>
    selfimprove::weights weights(const Range &queries, const search &how = {}) const {
        const std::shared_ptr<const padding> copies = padding_ ? padding_ : new_padding();
        selfimprove::weights found = copies->plane.weights(wrapped(queries), how);
        for (triangle &corners : found.vertices_) to_originals(corners, copies->items);
        found.point_count_ = points().size();
        return found;
    }

    template <class Range>
    weight_lists list_weights(const Range &queries, const search &how = {}) const {
        const std::shared_ptr<const padding> copies = padding_ ? padding_ : new_padding();
        weight_lists found = copies->plane.list_weights(wrapped(queries), how);
        to_originals(found.vertices_, copies->items);
        found.point_count_ = points().size();
        return found;
    }

    template <class Range>
    std::vector<double> interpolate(span<const double> values, const Range &queries,
                                    double fill = detail::nan, const search &how = {}) const {
        return list_weights(queries, how).apply(values, fill);
    }

private:
    friend class detail::meshes;

    // The periodic padding: the fields of si_cover_lists.
    struct padding {
        mesh plane;
        std::vector<std::int32_t> items, rows;
    };

    std::shared_ptr<padding> new_padding() const {
        const periodic box(lattice_);
        const si_stack in = box.applied_to(stack(points()).native(SI_POINT));
        auto c = detail::sized<si_cover_lists>();
        detail::check(si_cover(&in, detail::flat(triangles()),
                               reinterpret_cast<const std::int32_t *>(images_.data()),
                               images_.size(), &c));
        const detail::library_array copied(c.points), items(c.items), corners(c.triangles),
            across(c.neighbors), rows(c.rows);
        auto made = std::make_shared<padding>();
        copied.copy_to(made->plane.points_, c.point_count);
        corners.copy_to(made->plane.triangles_, c.triangle_count);
        across.copy_to(made->plane.neighbors_, c.triangle_count);
        made->plane.solved_ = true;
        items.copy_to(made->items, c.point_count);
        rows.copy_to(made->rows, c.triangle_count);
        return made;
    }

    template <class Range> std::vector<point> wrapped(const Range &queries) const {
        std::vector<point> out(std::size(queries));
        detail::check(si_fold(&lattice_.lx, detail::coordinates(queries), out.size(),
                              reinterpret_cast<double *>(out.data())));
        return out;
    }

    // Replaces each index into the padding by the index of the point or triangle that it copies.
    template <class Indices>
    static void to_originals(Indices &indices, const std::vector<std::int32_t> &originals) {
        for (std::int32_t &index : indices)
            if (index >= 0) index = originals[static_cast<std::size_t>(index)];
    }

    mesh torus_; // only holds the arrays: the library would take them to lie in the plane
    selfimprove::lattice lattice_{1, 1};
    std::vector<std::array<image, 3>> images_;
    std::shared_ptr<const padding> padding_; // null until build_index
};

} // namespace selfimprove

#endif
