// The clipping region of Voronoi cells.
#ifndef SELFIMPROVE_REGION_HPP
#define SELFIMPROVE_REGION_HPP

#include "points.hpp"
#include "stack.hpp"

#include <optional>
#include <vector>

namespace selfimprove {

struct box {
    double xmin, ymin, xmax, ymax;
};

// The whole plane, a rectangle, or polygons with holes. It owns its vertices. A ring is any range
// of points that follows the rules of si_region. The call that takes the region checks them.
class region {
public:
    region() = default;
    region(const box &clip) : region(clip.xmin, clip.ymin, clip.xmax, clip.ymax) {}
    region(double xmin, double ymin, double xmax, double ymax)
        : box_(std::array{xmin, ymin, xmax, ymax}) {}

    template <class Range, class = std::enable_if_t<is_point<detail::value_t<Range>>>>
    explicit region(const Range &outer) {
        add_polygon(outer);
    }

    template <class Range> region &add_polygon(const Range &outer) {
        if (box_) throw error(errc::invalid, "a region is a box or polygons, not both");
        if (rings_.empty()) rings_ = polygons_ = {0};
        polygons_.push_back(polygons_.back());
        return add_hole(outer); // The first ring of a polygon is its outer one.
    }

    // Cuts a hole in the polygon that was added last.
    template <class Range> region &add_hole(const Range &ring) {
        if (rings_.empty()) throw error(errc::invalid, "a hole needs a polygon: add that first");
        detail::append_points(vertices_, ring);
        rings_.push_back(static_cast<std::int64_t>(vertices_.size()));
        polygons_.back()++;
        return *this;
    }

    // The C struct, which borrows from this object. The whole plane has none.
    std::optional<si_region> native() const noexcept {
        auto c = detail::sized<si_region>();
        if (box_) {
            c.box = box_->data();
            return c;
        }
        if (rings_.empty()) return std::nullopt;
        c.vertices = detail::coordinates(vertices_);
        c.vertex_count = vertices_.size();
        c.ring_offsets = rings_.data();
        c.ring_count = rings_.size() - 1;
        c.polygon_offsets = polygons_.data();
        c.polygon_count = polygons_.size() - 1;
        return c;
    }

private:
    std::optional<std::array<double, 4>> box_;
    std::vector<point> vertices_;
    std::vector<std::int64_t> rings_, polygons_; // offsets
};

} // namespace selfimprove

#endif
