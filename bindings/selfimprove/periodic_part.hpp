// What the mesh of a periodic box has beyond a mesh of the plane.
#ifndef SELFIMPROVE_PERIODIC_PART_HPP
#define SELFIMPROVE_PERIODIC_PART_HPP

#include "periodic.hpp"

#include <memory>
#include <vector>

namespace selfimprove::detail {

// Owns what si_cover wrote.
struct periodic_padding {
    periodic_padding() = default;
    periodic_padding(const periodic_padding &) = delete;
    periodic_padding &operator=(const periodic_padding &) = delete;

    ~periodic_padding() {
        si_free_bytes(lists.points);
        for (std::int32_t *array : {lists.items, lists.triangles, lists.neighbors, lists.rows})
            si_free_bytes(array);
    }

    si_cover_lists lists = sized<si_cover_lists>();
};

struct periodic_part {
    lattice box{1, 1};
    std::vector<std::array<image, 3>> images;
    std::shared_ptr<const periodic_padding> padding; // null until build_index

    const std::int32_t *flat_images() const noexcept {
        return reinterpret_cast<const std::int32_t *>(images.data());
    }

    void add_to(si_mesh &c) const noexcept {
        c.periodic = &box.lx;
        c.images = flat_images();
        c.padding = padding ? &padding->lists : nullptr;
    }
};

} // namespace selfimprove::detail

#endif
