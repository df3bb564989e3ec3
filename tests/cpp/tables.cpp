// Long tables in C++: groups from offsets and from keys, percentiles and bins.

#include "check.hpp"

namespace {

const doubles prices = {7, 3, 2, 9, 7, 5};
const std::vector<int> days = {2, 1, 2, 1, 2, 1};

void offsets_cut_a_table() {
    const positions offsets = {0, 1, 1, 5};
    const auto groups = si::groups::from_offsets(offsets);
    const auto table = si::stack(prices).by(groups);
    si::sorter sorter;
    CHECK(sorter.argsort(table) == positions{0, 2, 1, 4, 3, 5});
    CHECK(sorter.report().rounds == 3);
    const doubles ranks = sorter.rank(table);
    CHECK(doubles(ranks.begin(), ranks.end() - 1) == doubles{1, 2, 1, 4, 3} && std::isnan(ranks[5]));
    THROWS(si::groups::from_offsets(positions{}), invalid, "offsets");
}

void keys_group_a_table() {
    si::sorter sorter;
    const auto groups = si::groups::from_keys(sorter, days);
    CHECK(groups.size() == 2 && groups.offsets()[1] == 3 && groups.row(0) == 1);
    const auto table = si::stack(prices).by(groups);
    CHECK(sorter.sort(table) == doubles{3, 5, 9, 2, 7, 7});
    CHECK(sorter.quantile_bins(table, 3) == doubles{1, 0, 0, 2, 1, 1});
    CHECK(sorter.rank(table, si::ties::dense, si::order::descending, si::missing::keep,
                      si::scale::percent) == doubles{0.5, 1, 1, 1. / 3, 0.5, 2. / 3});

    const std::vector<std::string> names = {"f", "e", "d", "c", "b", "a"};
    CHECK(sorter.sort(si::stack(names).by(groups)) ==
          std::vector<std::string>{"a", "c", "e", "b", "d", "f"});

    const std::vector<std::uint8_t> sectors = {1, 0, 0, 0, 1, 1};
    const auto finer = si::groups::from_keys(sorter, days, sectors);
    CHECK(sorter.argsort(si::stack(prices).by(finer)) == positions{1, 3, 5, 2, 0, 4});

    const positions ids = {4, 4, 5, 5, 6, 5};
    THROWS(sorter.rank(table.with_sources(ids)), invalid, "rows 3 and 5");
    THROWS(si::groups::from_keys(sorter, days, positions{1}), invalid, "key 1");
}

void the_missing_may_get_ranks() {
    const doubles values = {4, NAN, 1};
    CHECK(si::sorter().rank(values, si::ties::min, si::order::ascending, si::missing::first) ==
          doubles{3, 1, 2});
}

void points_are_grouped_too() {
    const std::vector<si::point> points = {{0, 0}, {9, 9}, {4, 0}, {1, 1}, {0, 4}};
    si::triangulator model;
    const auto groups = si::groups::from_keys(model, doubles{7, NAN, 7, 2, 7});
    const auto table = si::stack(points).by(groups);
    const auto meshes = model.delaunay(table);
    CHECK(meshes.size() == 2 && meshes[0].triangles().empty() && meshes[0].points()[0].x == 1);
    CHECK(meshes[1].triangles().size() == 1 && meshes[1].points()[2].y == 4);
    CHECK(meshes[1].hull() == std::vector<std::int32_t>{0, 1, 2});

    const auto cells = model.voronoi(table, si::box{0, 0, 4, 4}, si::lists::ridges);
    CHECK(cells.areas()[0] == 4 && std::isnan(cells.areas()[1]) && cells.areas()[3] == 16);
    CHECK(cells.ridges().offsets == positions{0, 0, 3} && cells.bond_order(4)[0] == 1.0);

    const std::vector<si::lattice> boxes = {{5, 5}, {6, 8}};
    const auto tori = model.delaunay(table, si::periodic(boxes));
    CHECK(tori.size() == 2 && tori[0].triangles().size() == 2 && tori[1].triangles().size() == 6);
    const auto tiles = model.voronoi(table, si::periodic(boxes), si::lists::ridges);
    CHECK(tiles.areas()[3] == 25 && tiles.lattices()[1].ly == 8 && tiles.bond_order(4)[3] == 1.0);
}

} // namespace

int main() {
    offsets_cut_a_table();
    keys_group_a_table();
    the_missing_may_get_ranks();
    points_are_grouped_too();
}
