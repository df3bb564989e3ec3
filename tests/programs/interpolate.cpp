// Interpolates through the C++ wrapper, and reads and writes as interpolate.c does. An argument is
// the side of a square periodic box.

#include <cfloat>
#include <cstdio>

#include "../cpp/check.hpp"

namespace {

template <class Item>
std::vector<Item> read_items(double count) {
    std::vector<Item> items(static_cast<std::size_t>(count));
    CHECK(std::fread(items.data(), sizeof(Item), items.size(), stdin) == items.size());
    return items;
}

} // namespace

int main(int argc, char **argv) {
    const doubles header = read_items<double>(3);
    const auto points = read_items<si::point>(header[0]);
    const doubles values = read_items<double>(header[0]);
    const auto queries = read_items<si::point>(header[1]);

    const auto write_maps = [&](const auto &mesh) {
        using how = si::interpolation;
        for (const how method : {how::linear, how::nearest, how::natural}) {
            const si::search search = {100 * DBL_EPSILON, 0, method, header[2]};
            const doubles map = mesh.interpolate(values, queries, NAN, search);
            CHECK(std::fwrite(map.data(), sizeof(double), map.size(), stdout) == map.size());
        }
    };
    if (argc > 1) {
        const double side = std::atof(argv[1]);
        write_maps(si::triangulator().delaunay(points, si::periodic(side, side)));
    } else {
        write_maps(si::triangulator().delaunay(points));
    }
}
