// The output buffers of si_triangulate, from which the meshes of a stack are made.
#ifndef SELFIMPROVE_MESHES_HPP
#define SELFIMPROVE_MESHES_HPP

#include "layout.hpp"
#include "mesh.hpp"
#include "periodic_mesh.hpp"

#include <memory>

namespace selfimprove::detail {

// An output buffer of rows of int32_t. It is not cleared, as much of it is never written.
template <class Row> class rows {
public:
    explicit rows(std::size_t capacity) : rows_(new Row[capacity]) {}

    std::int32_t *native() noexcept { return reinterpret_cast<std::int32_t *>(rows_.get()); }

    std::vector<Row> copy(std::size_t start, std::int64_t count) const {
        const Row *first = rows_.get() + start;
        return std::vector<Row>(first, first + count);
    }

private:
    std::unique_ptr<Row[]> rows_;
};

class meshes {
public:
    // Allocates buffers for stride triangles a round. solve must pass them to si_triangulate.
    template <class Solve>
    meshes(const si_stack &in, std::size_t stride, Solve solve)
        : layout_(in), stride_(in.groups ? 2 * in.items : stride), triangles_(in.rounds * stride_),
          neighbors_(in.rounds * stride_), hulls_(in.rounds * in.items),
          duplicates_(in.rounds * in.items), images_(in.periodic ? in.rounds * stride_ : 0),
          counts_(layout_.instances()), hull_counts_(counts_), duplicate_counts_(counts_) {
        auto c = sized<si_meshes>();
        c.triangles = triangles_.native();
        c.counts = counts_.data();
        c.neighbors = neighbors_.native();
        c.hulls = hulls_.native();
        c.hull_counts = hull_counts_.data();
        c.duplicates = duplicates_.native();
        c.duplicate_counts = duplicate_counts_.data();
        c.triangle_capacity = in.rounds * stride_;
        c.point_capacity = in.rounds * in.items;
        c.round_capacity = counts_.size();
        if (in.periodic) {
            wrapped_.resize(c.point_capacity);
            lattices_.resize(counts_.size());
            c.images = images_.native();
            c.wrapped = reinterpret_cast<double *>(wrapped_.data());
            c.lattices = reinterpret_cast<double *>(lattices_.data());
        }
        solve(&c);
    }

    template <class Point> std::vector<mesh> in_the_plane(const stack<Point> &frames) const {
        std::vector<mesh> all(counts_.size());
        for (std::size_t r = 0; r < all.size(); r++)
            all[r] = solved(r, layout_.gather(frames.items(), r));
        return all;
    }

    std::vector<periodic_mesh> on_the_torus() const {
        std::vector<periodic_mesh> all(counts_.size());
        for (std::size_t r = 0; r < all.size(); r++) {
            const std::size_t start = layout_.start(r), count = layout_.start(r + 1) - start;
            all[r].torus_ = solved(r, span(wrapped_.data() + start, count));
            detail::periodic_part &part = all[r].torus_.periodic_.emplace();
            part.box = lattices_[r];
            part.images = images_.copy(layout_.first_triangle(r, stride_), counts_[r]);
        }
        return all;
    }

private:
    template <class Range> mesh solved(std::size_t r, const Range &points) const {
        const std::size_t start = layout_.start(r), first = layout_.first_triangle(r, stride_);
        mesh made(points, triangles_.copy(first, counts_[r]));
        made.neighbors_ = neighbors_.copy(first, counts_[r]);
        made.hull_ = hulls_.copy(start, hull_counts_[r]);
        made.duplicates_ = duplicates_.copy(start, duplicate_counts_[r]);
        made.solved_ = true;
        return made;
    }

    layout layout_;
    std::size_t stride_;
    rows<triangle> triangles_, neighbors_;
    rows<std::int32_t> hulls_;
    rows<std::array<std::int32_t, 2>> duplicates_;
    rows<std::array<image, 3>> images_;
    std::vector<std::int64_t> counts_, hull_counts_, duplicate_counts_;
    std::vector<point> wrapped_;
    std::vector<lattice> lattices_;
};

} // namespace selfimprove::detail

#endif
