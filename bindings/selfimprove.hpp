// selfimprove for C++17: selfimprove.h with RAII, exceptions and contiguous ranges.
//
// Include this file alone, and link with -lselfimprove. The rules of selfimprove.h on answers,
// threads and processes hold here too. A call that fails throws selfimprove::error.
#ifndef SELFIMPROVE_HPP
#define SELFIMPROVE_HPP

#include "selfimprove/cells.hpp"
#include "selfimprove/error.hpp"
#include "selfimprove/groups.hpp"
#include "selfimprove/maps.hpp"
#include "selfimprove/mesh.hpp"
#include "selfimprove/model.hpp"
#include "selfimprove/periodic.hpp"
#include "selfimprove/periodic_mesh.hpp"
#include "selfimprove/region.hpp"
#include "selfimprove/sorter.hpp"
#include "selfimprove/span.hpp"
#include "selfimprove/stack.hpp"
#include "selfimprove/triangulator.hpp"
#include "selfimprove/weights.hpp"

#include <string_view>

namespace selfimprove {

// The release of the library, which may be later than the headers' SI_VERSION.
inline std::string_view version() noexcept { return si_version(); }

// The vector level in use: "off", "avx2" or "avx512".
inline std::string_view simd_level() {
    const char *level = nullptr;
    detail::check(si_simd_level(&level));
    return level;
}

} // namespace selfimprove

#endif
