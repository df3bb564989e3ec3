// The C++ triangulator in periodic boxes.

#include "check.hpp"

namespace {

using points = std::vector<si::point>;
using indices = std::vector<std::int32_t>;

// A lattice of 4 by 4, which lies partly outside its box, then a repeat and an absent point.
points crystal() {
    points all;
    for (double y = -1; y < 3; y++)
        for (double x = 2; x < 6; x++) all.push_back({x, y});
    all.insert(all.end(), {{6, 3}, {NAN, 0}});
    return all;
}

// Returns the sum of the areas of the triangles, each of which must turn left.
double area_of(const si::periodic_mesh &mesh) {
    const si::lattice box = mesh.lattice();
    double sum = 0;
    for (std::size_t t = 0; t < mesh.triangles().size(); t++) {
        std::complex<double> at[3];
        for (std::size_t k = 0; k < 3; k++) {
            const si::point p = mesh.points()[static_cast<std::size_t>(mesh.triangles()[t][k])];
            const auto [i, j] = mesh.images()[t][k];
            at[k] = {p.x + i * box.lx + j * box.tilt, p.y + j * box.ly};
        }
        const double twice = (std::conj(at[1] - at[0]) * (at[2] - at[0])).imag();
        CHECK(twice > 0);
        sum += twice / 2;
    }
    return sum;
}

void a_torus_has_two_triangles_for_each_point() {
    const si::periodic_mesh mesh = si::triangulator().delaunay(crystal(), si::periodic(4, 4));
    CHECK(mesh.triangles().size() == 32 && mesh.images().size() == 32 && area_of(mesh) == 16);
    CHECK(mesh.points()[3].x == 1 && mesh.points()[3].y == 3 && mesh.lattice().tilt == 0);
    CHECK(mesh.representatives()[15] == 15 && mesh.representatives()[16] == 0);
    CHECK(mesh.representatives()[17] == -1 && mesh.neighbors().size() == 32);
    for (const auto &across : mesh.neighbors())
        CHECK(std::min({across[0], across[1], across[2]}) >= 0);
}

void query_points_may_lie_anywhere() {
    si::periodic_mesh mesh = si::triangulator().delaunay(crystal(), si::periodic(4, 4));
    CHECK(mesh.edges().size() == 48 && mesh.edge_images().size() == 48);
    CHECK(mesh.vertex_neighbors().joined.size() == 96 && mesh.vertex_triangles().size() == 18);
    doubles values(18);
    std::iota(values.begin(), values.end(), 0);
    const points queries = {{3.5, 0}, {-40.5, 400}, {3, 7.25}, {NAN, 0}};
    for (const bool indexed : {false, true}) {
        if (indexed) mesh.build_index();
        const si::periodic_mesh copy = mesh;
        CHECK(copy.interpolate(values, queries, -1) == doubles{5.5, 5.5, 2, -1});
        const indices found = copy.locate(points{{3.9, 3.8}, {-0.1, 7.8}, {INFINITY, 0}});
        CHECK(found[0] == found[1] && found[2] == -1);
        si::triangle corners = copy.triangles().at(static_cast<std::size_t>(found[0]));
        const si::weights weights = copy.weights(points{{-0.1, 7.8}});
        CHECK(std::is_permutation(corners.begin(), corners.end(), weights.vertices()[0].begin()));
        THROWS(weights.apply(doubles(17)), invalid, "each of 18 points");
    }
}

void cells_fill_the_box() {
    const si::cells cells =
        si::triangulator().voronoi(crystal(), si::periodic(4, 4, -4), si::lists::both);
    CHECK(cells.areas()[0] == 0.5 && cells.areas()[1] == 1 && std::isnan(cells.areas()[17]));
    CHECK(cells.ridges().lengths == doubles(32, 1) && cells.ridges().images.size() == 32);
    CHECK(cells.lattices().size() == 1 && cells.lattices()[0].tilt == -4);
    for (std::size_t i = 0; i < 17; i++) {
        CHECK(cells.bond_order(4)[i] == 1.0 && cells.bond_order(1)[i] == 0.0);
        CHECK(cells.centroids()[i].x == cells.points()[i].x);
    }
    CHECK(si::triangulator().voronoi(crystal(), {}, si::lists::ridges).ridges().images.empty());
}

void a_saved_model_repairs_in_boxes_that_shear() {
    const doubles xy = steady(10, 2 * 2000, 45, 0.01);
    points all(10 * 2000);
    for (std::size_t i = 0; i < all.size(); i++) all[i] = {xy[2 * i], xy[2 * i + 1]};
    std::vector<si::lattice> boxes;
    for (double r = 0; r < 10; r++) boxes.push_back({45 + r / 1024, 45, r / 512});
    const si::stack frames(all, 10);

    si::triangulator trained;
    trained.train_add(frames, si::periodic(boxes));
    trained.freeze();
    si::triangulator loaded(si::model::from_bytes(trained.to_bytes()));
    const std::vector<si::periodic_mesh> meshes = loaded.delaunay(frames, si::periodic(boxes));
    CHECK(meshes.size() == 10 && loaded.report().strategy == si::strategy::repair);
    const si::cells cells = loaded.voronoi(frames, si::periodic(boxes), si::lists::ridges);
    for (std::size_t r = 0; r < 10; r++) {
        const double *areas = &cells.areas()[2000 * r], whole = boxes[r].lx * 45;
        CHECK(meshes[r].triangles().size() == 4000 && meshes[r].lattice().tilt == boxes[r].tilt);
        CHECK(std::abs(area_of(meshes[r]) - whole) < 1e-8);
        CHECK(std::abs(std::accumulate(areas, areas + 2000, 0.0) - whole) < 1e-8);
    }
    for (const auto order : cells.bond_order(1, si::weighting::length))
        CHECK(std::abs(order) < 1e-8);
}

void there_may_be_no_points() {
    si::triangulator model;
    const si::periodic box(2, 2);
    for (const std::size_t rounds : {0u, 2u}) {
        CHECK(model.delaunay(si::stack(points{}, rounds), box).size() == rounds);
        const si::cells cells = model.voronoi(si::stack(points{}, rounds), box, si::lists::both);
        CHECK(cells.lattices().size() == rounds && cells.bond_order().empty());
    }
    CHECK(model.delaunay(points{}, box).locate(points{{1, 1}}) == indices{-1});
    CHECK(si::periodic_mesh().locate(points{{1, 1}}) == indices{-1});
}

void failures_are_exceptions() {
    si::triangulator model;
    const points three = {{0, 0}, {1, 1}, {0, 1}};
    const si::stack frames(three, 3);
    const std::vector<si::lattice> none, two = {{4, 4}, {4, 4}}, flat = {{4, 4}, {4, 4}, {4, 0}};
    THROWS(model.delaunay(three, si::periodic(-1, 4)), invalid, "must be positive");
    THROWS(model.voronoi(frames, si::periodic(flat)), invalid, "round 2");
    THROWS(model.train_add(frames, si::periodic(two)), invalid, "2 periodic boxes for 3 rounds");
    THROWS(model.train_add(frames, si::periodic(none)), invalid, "0 periodic boxes for 3 rounds");
    CHECK(model.report().rounds == 0);
}

} // namespace

int main() {
    a_torus_has_two_triangles_for_each_point();
    query_points_may_lie_anywhere();
    cells_fill_the_box();
    a_saved_model_repairs_in_boxes_that_shear();
    there_may_be_no_points();
    failures_are_exceptions();
}
