// The Voronoi cells of an instance, or of a stack.
#ifndef SELFIMPROVE_CELLS_HPP
#define SELFIMPROVE_CELLS_HPP

#include "layout.hpp"
#include "library_array.hpp"
#include "periodic.hpp"

#include <vector>

namespace selfimprove {

// Which lists to compute, in addition to the per-cell results.
enum class lists { none, ridges, polygons, both };

// How a bond order weights the neighbours: equally, or by the lengths of their ridges.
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

    // The per-cell results, as in si_cells: a row for each point, round after round, or for each
    // row of a long table.
    const std::vector<double> &areas() const noexcept { return areas_; }
    const std::vector<point> &centroids() const noexcept { return centroids_; }
    const std::vector<double> &perimeters() const noexcept { return perimeters_; }
    const std::vector<double> &sides() const noexcept { return sides_; }

    // In a periodic box, these are the wrapped points that the cells surround, and the box of each
    // round, as in periodic_mesh. In the plane, lattices is empty, and so is points unless the
    // ridges were asked for.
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

    // For each point, the mean of exp(i k angle) over the directions to its neighbours, or NaN if
    // it has none. It needs the ridges.
    std::vector<std::complex<double>> bond_order(std::int32_t k = 6,
                                                 weighting by = weighting::equal) const {
        const selfimprove::ridges &found = ridges();
        const periodic boxes(lattices_);
        si_groups table;
        si_stack in = layout_.native(points_, table);
        if (!lattices_.empty()) in = boxes.applied_to(in);
        auto c = detail::sized<si_ridges>();
        c.count = found.pairs.size();
        // si_bond_order only reads these arrays, so it is safe to cast away const.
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

    // Allocates the outputs for the cells of a stack. solve must pass them to si_voronoi.
    template <class Solve>
    cells(const si_stack &in, lists wanted, Solve solve) : layout_(in) {
        auto r = detail::sized<si_ridges>();
        auto p = detail::sized<si_polygons>();
        auto c = detail::sized<si_cells>();
        c.capacity = in.rounds * in.items;
        // The per-cell results. A new one needs a line here, a member and an accessor.
        c.areas = allocate(areas_, c.capacity);
        c.centroids = allocate(centroids_, c.capacity);
        c.perimeters = allocate(perimeters_, c.capacity);
        c.sides = allocate(sides_, c.capacity);
        if (wanted == lists::ridges || wanted == lists::both) c.ridges = &r;
        if (wanted == lists::polygons || wanted == lists::both) c.polygons = &p;
        if (in.periodic) {
            c.round_capacity = layout_.instances();
            c.wrapped = allocate(points_, c.capacity);
            c.lattices = allocate(lattices_, c.round_capacity);
        } else if (c.ridges) {
            detail::append_points(points_, span(static_cast<const point *>(in.data), c.capacity));
        }
        solve(&c);

        const detail::library_array pairs(r.pairs), lengths(r.lengths), offsets(r.offsets),
            images(r.images), vertices(p.vertices), ring_offsets(p.ring_offsets),
            cell_offsets(p.cell_offsets);
        pairs.copy_to(ridges_.pairs, r.count);
        lengths.copy_to(ridges_.lengths, r.count);
        offsets.copy_to(ridges_.offsets, layout_.instances() + 1);
        images.copy_to(ridges_.images, r.count);
        vertices.copy_to(polygons_.vertices, p.vertex_count);
        ring_offsets.copy_to(polygons_.ring_offsets, p.ring_count + 1);
        cell_offsets.copy_to(polygons_.cell_offsets, c.capacity + 1);
    }

    // Resizes a vector whose rows are made of doubles, and returns it as a C output buffer.
    template <class Row> static double *allocate(std::vector<Row> &rows, std::size_t count) {
        rows.resize(count);
        return reinterpret_cast<double *>(rows.data());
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
