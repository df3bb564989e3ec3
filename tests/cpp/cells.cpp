// The C++ cells and regions, and what a mesh is handed by its solve.

#include "check.hpp"

namespace {

using points = std::vector<si::point>;
using pairs = std::vector<std::array<std::int32_t, 2>>;

points lattice() {
    points all;
    for (double y = 0.5; y < 5; y++)
        for (double x = 0.5; x < 5; x++) all.push_back({x, y});
    return all;
}

points rectangle(double left, double bottom, double right, double top) {
    return {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

points film(std::size_t rounds, std::size_t sources) {
    const doubles xy = steady(rounds, 2 * sources, 45, 0.01);
    points all(rounds * sources);
    for (std::size_t i = 0; i < all.size(); i++) all[i] = {xy[2 * i], xy[2 * i + 1]};
    return all;
}

void a_lattice_has_square_cells() {
    const si::cells cells = si::triangulator().voronoi(lattice(), {0, 0, 5, 5}, si::lists::both);
    CHECK(cells.areas() == doubles(25, 1) && cells.perimeters() == doubles(25, 4));
    CHECK(cells.sides()[0] == 2 && cells.sides()[1] == 3 && cells.sides()[12] == 4);
    CHECK(cells.centroids()[1].x == 1.5 && cells.centroids()[1].y == 0.5);
    CHECK(cells.ridges().lengths == doubles(40, 1) && cells.ridges().offsets == positions{0, 40});
    CHECK(cells.ridges().pairs[1] == std::array<std::int32_t, 2>{0, 5});
    CHECK(cells.bond_order(4)[12] == 1.0 && cells.bond_order()[12] == 0.0);

    const si::polygons &outlines = cells.polygons();
    CHECK(outlines.vertices.size() == 100 && outlines.ring_offsets.size() == 26);
    CHECK(outlines.cell_offsets.size() == 26 && outlines.ring_offsets[25] == 100);
    for (std::size_t v = 48; v < 52; v++)
        CHECK(std::abs(outlines.vertices[v].x - 2.5) == 0.5 &&
              std::abs(outlines.vertices[v].y - 2.5) == 0.5);
}

void bonds_can_be_weighted() {
    const std::vector<std::complex<double>> cross = {{0, 0}, {1, 0}, {0, 3}, {-1, 0}, {0, -3}};
    const si::cells cells = si::triangulator().voronoi(cross, {}, si::lists::ridges);
    CHECK(cells.areas()[0] == 3 && std::isinf(cells.areas()[1]));
    CHECK(cells.bond_order(2)[0] == 0.0 && cells.bond_order(2, si::weighting::length)[0] == 0.5);
}

void a_region_has_polygons_with_holes() {
    const points two = {{1, 2}, {7, 2}};
    si::region yard(rectangle(0, 0, 6, 4));
    yard.add_hole(rectangle(3, 1, 5, 3)).add_polygon(rectangle(7, 0, 9, 4));
    yard.add_hole(rectangle(7.5, 1, 8.5, 2));
    const si::region copy = yard;
    yard = si::box{0, 0, 1, 1};

    const si::cells cells = si::triangulator().voronoi(two, copy, si::lists::both);
    CHECK(cells.areas() == doubles{14, 6 + 7} && cells.perimeters() == doubles{18, 14 + 16});
    CHECK(cells.ridges().pairs == pairs{{0, 1}} && cells.ridges().lengths == doubles{2});
    CHECK(cells.polygons().cell_offsets == positions{0, 1, 4});
    CHECK(si::triangulator().voronoi(two, yard).areas() == doubles{1, 0});
}

void a_stack_learns_and_gives_the_cells_of_each_round() {
    const points all = film(10, 2000);
    const si::stack frames(all, 10);
    const si::box bounds{0, 0, 45, 45};
    si::progress progress;
    si::triangulator live, general(si::options{si::method::general, 1});
    const si::cells cells = live.voronoi(frames.with_progress(progress), bounds, si::lists::ridges);
    CHECK(live.report().strategy == si::strategy::repair && progress.rounds() == 10);

    const si::cells last = general.voronoi(frames[9], bounds, si::lists::ridges);
    const auto ends = [](const auto &whole, const auto &part) {
        return std::equal(part.rbegin(), part.rend(), whole.rbegin());
    };
    CHECK(cells.areas().size() == all.size() && ends(cells.areas(), last.areas()));
    CHECK(ends(cells.ridges().pairs, last.ridges().pairs));
    CHECK(ends(cells.bond_order(), last.bond_order()));
    CHECK(cells.ridges().offsets[10] - cells.ridges().offsets[9] == last.ridges().offsets[1]);
}

void there_may_be_no_points() {
    for (const std::size_t rounds : {0u, 3u}) {
        const si::cells cells =
            si::triangulator().voronoi(si::stack(points{}, rounds), {}, si::lists::both);
        CHECK(cells.areas().empty() && cells.bond_order().empty());
        CHECK(cells.ridges().offsets == positions(rounds + 1));
        CHECK(cells.polygons().cell_offsets == positions{0});
    }
}

void a_solved_mesh_knows_what_another_derives() {
    points all = film(10, 2000);
    for (std::size_t i = 0; i < all.size(); i += 50) all[i + 7] = all[i], all[i + 9].y = NAN;
    const points line = {{2, 2}, {NAN, 0}, {0, 0}, {2, 2}, {1, 1}};
    si::triangulator triangulator;
    std::vector<si::mesh> meshes = triangulator.delaunay(si::stack(all, 10));
    CHECK(triangulator.report().strategy == si::strategy::repair);
    meshes.push_back(triangulator.delaunay(line));
    for (const si::mesh &solved : meshes) {
        const si::mesh derived(solved.points(), solved.triangles());
        CHECK(solved.neighbors() == derived.neighbors() && solved.hull() == derived.hull());
        CHECK(solved.representatives() == derived.representatives());
        CHECK(solved.edges() == derived.edges());
        CHECK(solved.voronoi_areas({0, 0, 45, 45})[0] == derived.voronoi_areas({0, 0, 45, 45})[0]);
    }
}

void failures_are_exceptions() {
    si::triangulator model;
    const points one = {{1, 1}}, bow = {{0, 0}, {2, 2}, {2, 0}, {0, 2}};
    THROWS(model.voronoi(one, {0, 2, 0, 2}), invalid, "xmin < xmax");
    THROWS(model.voronoi(one, si::region(bow)), invalid, "cross");
    THROWS(model.voronoi(one, si::region(points{})), invalid, "empty");
    THROWS(model.voronoi(points{{INFINITY, 0}}, {}, si::lists::both), invalid, "infinite");
    THROWS(si::region().add_hole(bow), invalid, "needs a polygon");
    THROWS(si::region(0, 0, 1, 1).add_polygon(bow), invalid, "not both");
    CHECK(model.report().rounds == 0);

    THROWS(model.voronoi(one, {}, si::lists::polygons).bond_order(), invalid, "lists::ridges");
    THROWS(model.voronoi(one, {}, si::lists::ridges).polygons(), invalid, "lists::polygons");
    THROWS(model.voronoi(one, {}, si::lists::ridges).bond_order(-1), invalid, "k must be");
    const points kite = {{0, 0}, {4, -1}, {8, 0}, {4, 1}};
    THROWS(si::mesh(kite, {{0, 1, 2}, {0, 2, 3}}).voronoi_areas(), invalid, "Delaunay");
}

} // namespace

int main() {
    a_lattice_has_square_cells();
    bonds_can_be_weighted();
    a_region_has_polygons_with_holes();
    a_stack_learns_and_gives_the_cells_of_each_round();
    there_may_be_no_points();
    a_solved_mesh_knows_what_another_derives();
    failures_are_exceptions();
}
