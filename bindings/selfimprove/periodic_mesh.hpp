// The triangulation of a torus, and the questions that it answers.
#ifndef SELFIMPROVE_PERIODIC_MESH_HPP
#define SELFIMPROVE_PERIODIC_MESH_HPP

#include "library_array.hpp"
#include "mesh.hpp"
#include "periodic.hpp"

namespace selfimprove {

// Is mesh for a periodic box. It has two triangles for each distinct point, and no hull. The places
// of a query may lie anywhere.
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
        const std::shared_ptr<cover> made = new_cover();
        made->plane.build_index();
        cover_ = made;
    }

    // For each of a range of points, a triangle that holds an image of it, or -1 if not finite.
    template <class Range>
    std::vector<std::int32_t> locate(const Range &queries, const search &how = {}) const {
        const std::shared_ptr<const cover> copies = cover_ ? cover_ : new_cover();
        std::vector<std::int32_t> found = copies->plane.locate(folded(queries), how);
        trace(found, copies->rows);
        return found;
    }

    template <class Range>
    selfimprove::weights weights(const Range &queries, const search &how = {}) const {
        const std::shared_ptr<const cover> copies = cover_ ? cover_ : new_cover();
        selfimprove::weights found = copies->plane.weights(folded(queries), how);
        for (triangle &corners : found.vertices_) trace(corners, copies->items);
        found.point_count_ = points().size();
        return found;
    }

    template <class Range>
    weight_lists list_weights(const Range &queries, const search &how = {}) const {
        const std::shared_ptr<const cover> copies = cover_ ? cover_ : new_cover();
        weight_lists found = copies->plane.list_weights(folded(queries), how);
        trace(found.vertices_, copies->items);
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

    // The fields of si_cover_lists.
    struct cover {
        mesh plane;
        std::vector<std::int32_t> items, rows;
    };

    std::shared_ptr<cover> new_cover() const {
        const periodic box(lattice_);
        const si_stack in = box.applied_to(stack(points()).native(SI_POINT));
        auto c = detail::sized<si_cover_lists>();
        detail::check(si_cover(&in, detail::flat(triangles()),
                               reinterpret_cast<const std::int32_t *>(images_.data()),
                               images_.size(), &c));
        const detail::library_array places(c.points), items(c.items), corners(c.triangles),
            across(c.neighbors), rows(c.rows);
        auto made = std::make_shared<cover>();
        places.copy_to(made->plane.points_, c.point_count);
        corners.copy_to(made->plane.triangles_, c.triangle_count);
        across.copy_to(made->plane.neighbors_, c.triangle_count);
        made->plane.solved_ = true;
        items.copy_to(made->items, c.point_count);
        rows.copy_to(made->rows, c.triangle_count);
        return made;
    }

    template <class Range> std::vector<point> folded(const Range &queries) const {
        std::vector<point> out(std::size(queries));
        detail::check(si_fold(&lattice_.lx, detail::coordinates(queries), out.size(),
                              reinterpret_cast<double *>(out.data())));
        return out;
    }

    // Replaces each index into the cover by that of what it is a copy of.
    template <class Indices>
    static void trace(Indices &indices, const std::vector<std::int32_t> &originals) {
        for (std::int32_t &index : indices)
            if (index >= 0) index = originals[static_cast<std::size_t>(index)];
    }

    mesh torus_; // only holds the arrays: the library would take them to lie in the plane
    selfimprove::lattice lattice_{1, 1};
    std::vector<std::array<image, 3>> images_;
    std::shared_ptr<const cover> cover_; // null until build_index
};

} // namespace selfimprove

#endif
