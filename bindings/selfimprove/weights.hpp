// Interpolation options, and interpolation weights that can be reused.
#ifndef SELFIMPROVE_WEIGHTS_HPP
#define SELFIMPROVE_WEIGHTS_HPP

#include "library_array.hpp"
#include "points.hpp"
#include "stack.hpp"

#include <limits>
#include <vector>

namespace selfimprove {

enum class interpolation { linear = SI_LINEAR, nearest = SI_NEAREST, natural = SI_NATURAL };

// How to locate and interpolate query points. These are the fields of si_queries.
struct search {
    double tolerance = 0;
    std::int32_t threads = 0;
    interpolation method = interpolation::linear;
    double max_edge = 0;
};

namespace detail {

inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();

inline si_fields fields(span<const double> values, std::size_t point_count, double fill) {
    auto c = sized<si_fields>();
    c.values = values.data();
    c.point_count = point_count;
    c.field_count = point_count ? values.size() / point_count : 1;
    c.fill = fill;
    if (c.field_count == 0 || c.field_count * point_count != values.size())
        throw error(errc::invalid, std::to_string(values.size()) +
                                       " values do not make a row for each of " +
                                       std::to_string(point_count) + " points");
    return c;
}

template <class Range> si_queries native(const Range &queries, const search &how) {
    auto c = sized<si_queries>();
    c.points = coordinates(queries);
    c.count = std::size(queries);
    c.tolerance = how.tolerance;
    c.threads = how.threads;
    c.method = static_cast<std::int64_t>(how.method);
    c.max_edge = how.max_edge;
    return c;
}

} // namespace detail

// For each query, three vertices and their weights, or -1 and NaN, as si_weights gives them.
class weights {
public:
    const std::vector<triangle> &vertices() const noexcept { return vertices_; }
    const std::vector<std::array<double, 3>> &barycentric() const noexcept { return barycentric_; }

    // Like mesh::interpolate at the same query points, but without locating them again.
    std::vector<double> apply(span<const double> values, double fill = detail::nan) const {
        const si_fields c = detail::fields(values, point_count_, fill);
        std::vector<double> out(vertices_.size() * c.field_count);
        detail::check(si_apply_weights(detail::flat(vertices_), detail::flat(barycentric_),
                                       vertices_.size(), &c, out.data(), out.size()));
        return out;
    }

private:
    friend class mesh;
    weights(std::size_t queries, std::size_t points)
        : vertices_(queries), barycentric_(queries), point_count_(points) {}

    std::vector<triangle> vertices_;
    std::vector<std::array<double, 3>> barycentric_;
    std::size_t point_count_;
};

// Query point i has the vertices and weights from offsets()[i] up to offsets()[i + 1]. One that is
// outside the mesh has none.
class weight_lists {
public:
    const std::vector<std::int64_t> &offsets() const noexcept { return offsets_; }
    const std::vector<std::int32_t> &vertices() const noexcept { return vertices_; }
    const std::vector<double> &weights() const noexcept { return weights_; }

    // Like mesh::interpolate at the same query points, but without locating them again.
    std::vector<double> apply(span<const double> values, double fill = detail::nan) const {
        const si_fields c = detail::fields(values, point_count_, fill);
        auto lists = detail::sized<si_weight_lists>(); // which the call only reads
        lists.query_count = offsets_.empty() ? 0 : offsets_.size() - 1;
        lists.count = vertices_.size();
        lists.offsets = const_cast<std::int64_t *>(offsets_.data());
        lists.vertices = const_cast<std::int32_t *>(vertices_.data());
        lists.weights = const_cast<double *>(weights_.data());
        std::vector<double> out(lists.query_count * c.field_count);
        detail::check(si_apply_weight_lists(&lists, &c, out.data(), out.size()));
        return out;
    }

private:
    friend class mesh;
    weight_lists(const si_weight_lists &c, std::size_t points) : point_count_(points) {
        const detail::library_array offsets(c.offsets), vertices(c.vertices), values(c.weights);
        offsets.copy_to(offsets_, c.query_count + 1);
        vertices.copy_to(vertices_, c.count);
        values.copy_to(weights_, c.count);
    }

    std::vector<std::int64_t> offsets_;
    std::vector<std::int32_t> vertices_;
    std::vector<double> weights_;
    std::size_t point_count_;
};

} // namespace selfimprove

#endif
