// The Voronoi cells of an instance, or of a stack.
#ifndef SELFIMPROVE_CELLS_HPP
#define SELFIMPROVE_CELLS_HPP

#include "library_array.hpp"
#include "layout.hpp"
#include "periodic.hpp"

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
    std::vector<image> images; // empty in the plane
};

// The fields of si_polygons.
struct polygons {
    std::vector<point> vertices;
    std::vector<std::int64_t> ring_offsets, cell_offsets;
};

// Owns its arrays, and outlives the model that made it. Threads may share it.
class cells {
public:
    cells() = default;

    // These are as in si_cells: a row for each point, round after round, or for each of a table's.
    const std::vector<double> &areas() const noexcept { return areas_; }
    const std::vector<point> &centroids() const noexcept { return centroids_; }
    const std::vector<double> &perimeters() const noexcept { return perimeters_; }
    const std::vector<double> &sides() const noexcept { return sides_; }

    // In a periodic box, the wrapped points that the cells lie beside, and the box of each round,
    // as in periodic_mesh. In the plane there are no lattices, and points only with the ridges.
    const std::vector<point> &points() const noexcept { return points_; }
    const std::vector<lattice> &lattices() const noexcept { return lattices_; }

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
        const periodic boxes(lattices_);
        si_groups table;
        si_stack in = layout_.native(points_, table);
        if (!lattices_.empty()) in = boxes.applied_to(in);
        auto c = detail::sized<si_ridges>();
        c.count = found.pairs.size();
        // The struct is an output elsewhere. Here it is only read.
        c.pairs = const_cast<std::int32_t *>(detail::flat(found.pairs));
        c.lengths = const_cast<double *>(found.lengths.data());
        c.offsets = const_cast<std::int64_t *>(found.offsets.data());
        c.images = const_cast<std::int32_t *>(detail::flat(found.images));
        std::vector<std::complex<double>> out(points_.size());
        detail::check(si_bond_order(&in, &c, k, static_cast<std::uint32_t>(by),
                                    reinterpret_cast<double *>(out.data()), out.size()));
        return out;
    }

private:
    friend class triangulator;

    // Makes room for the cells of a stack, and has solve call si_voronoi on it.
    template <class Solve>
    cells(const si_stack &in, lists wanted, Solve solve)
        : layout_(in), areas_(in.rounds * in.items), perimeters_(areas_.size()),
          sides_(areas_.size()), centroids_(areas_.size()) {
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
        if (in.periodic) {
            points_.resize(areas_.size());
            lattices_.resize(layout_.instances());
            c.wrapped = reinterpret_cast<double *>(points_.data());
            c.lattices = reinterpret_cast<double *>(lattices_.data());
            c.round_capacity = lattices_.size();
        } else if (c.ridges) {
            detail::append_points(points_, span(static_cast<const point *>(in.data), c.capacity));
        }
        solve(&c);

        const detail::library_array pairs(r.pairs), lengths(r.lengths), offsets(r.offsets), images(r.images),
            vertices(p.vertices), ring_offsets(p.ring_offsets), cell_offsets(p.cell_offsets);
        pairs.copy_to(ridges_.pairs, r.count);
        lengths.copy_to(ridges_.lengths, r.count);
        offsets.copy_to(ridges_.offsets, layout_.instances() + 1);
        images.copy_to(ridges_.images, r.count);
        vertices.copy_to(polygons_.vertices, p.vertex_count);
        ring_offsets.copy_to(polygons_.ring_offsets, p.ring_count + 1);
        cell_offsets.copy_to(polygons_.cell_offsets, areas_.size() + 1);
    }

    detail::layout layout_;
    std::vector<double> areas_, perimeters_, sides_;
    std::vector<point> centroids_;
    selfimprove::ridges ridges_;
    selfimprove::polygons polygons_;
    std::vector<point> points_;
    std::vector<lattice> lattices_;
};

} // namespace selfimprove

#endif
