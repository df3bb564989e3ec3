// Periodic boxes.
#ifndef SELFIMPROVE_PERIODIC_HPP
#define SELFIMPROVE_PERIODIC_HPP

#include "points.hpp"
#include "stack.hpp"

#include <vector>

namespace selfimprove {

// A periodic box with the vectors (lx, 0) and (tilt, ly).
struct lattice {
    double lx, ly, tilt = 0;
};

// A periodic image: the number of times that a point is shifted along each box vector.
using image = std::array<std::int32_t, 2>;

// The periodic boxes of a call: one for all rounds, or one for each. The call checks them.
class periodic {
public:
    explicit periodic(double lx, double ly, double tilt = 0) : boxes_{{lx, ly, tilt}} {}
    explicit periodic(const lattice &box) : boxes_{box} {}
    explicit periodic(span<const lattice> boxes) : boxes_(boxes.begin(), boxes.end()) {}

    // Returns a C stack with these boxes, which it borrows.
    si_stack applied_to(si_stack c) const noexcept {
        static constexpr lattice none{0, 0}; // A null pointer would mean the open plane.
        c.periodic = boxes_.empty() ? &none.lx : &boxes_.front().lx;
        c.periodic_count = boxes_.size();
        return c;
    }

private:
    std::vector<lattice> boxes_;
};

} // namespace selfimprove

#endif
