// The C++ triangulator, and the questions that a mesh answers.

#include "check.hpp"

struct site {
    double east, north;
};
template <> inline constexpr bool si::is_point<site> = true;

namespace {

using points = std::vector<si::point>;
using indices = std::vector<std::int32_t>;
using triangles = std::vector<si::triangle>;

// A square and its centre, the centre again, and an absent point.
const points square = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 1}, {1, 1}, {NAN, 0}};

triangles canonical(triangles found) {
    for (si::triangle &t : found)
        std::rotate(t.begin(), std::min_element(t.begin(), t.end()), t.end());
    std::sort(found.begin(), found.end());
    return found;
}

void any_kind_of_point_gives_the_same_mesh() {
    si::triangulator triangulator;
    const triangles expected = {{0, 2, 1}};
    const site sites[] = {{0, 0}, {0, 1}, {3, 0}};
    const std::vector<std::array<double, 2>> pairs = {{0, 0}, {0, 1}, {3, 0}};
    const std::vector<std::complex<double>> numbers = {{0, 0}, {0, 1}, {3, 0}};
    for (const si::mesh &mesh : {triangulator.delaunay(sites), triangulator.delaunay(pairs),
                                 triangulator.delaunay(numbers)})
        CHECK(canonical(mesh.triangles()) == expected && mesh.points()[2].x == 3);
}

void a_saved_model_repairs_each_frame_of_a_stack() {
    const doubles xy = steady(10, 2 * 2000, 45, 0.01);
    points all(10 * 2000);
    for (std::size_t i = 0; i < all.size(); i++) all[i] = {xy[2 * i], xy[2 * i + 1]};
    const si::stack frames(all, 10);

    si::triangulator trained, general(si::options{si::method::general});
    trained.train_add(frames);
    trained.freeze();
    si::triangulator loaded(si::model::from_bytes(trained.to_bytes()));
    const std::vector<si::mesh> meshes = loaded.delaunay(frames);
    CHECK(meshes.size() == 10 && loaded.report().strategy == si::strategy::repair);
    for (std::size_t round = 0; round < 10; round++) {
        const si::mesh &mesh = meshes[round];
        const si::mesh expected = general.delaunay(frames[round]);
        CHECK(canonical(mesh.triangles()) == canonical(expected.triangles()));
        CHECK(mesh.triangles().size() == 2 * 2000 - 2 - mesh.hull().size());
        CHECK(mesh.points()[9].y == frames[round][9].y);
    }
}

void a_mesh_gives_its_tables() {
    const si::mesh mesh(square, {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}});
    CHECK(canonical(si::triangulator().delaunay(square).triangles()) ==
          canonical(mesh.triangles()));
    CHECK(mesh.neighbors() == triangles{{1, 3, -1}, {2, 0, -1}, {3, 1, -1}, {0, 2, -1}});
    indices hull = mesh.hull();
    std::rotate(hull.begin(), std::min_element(hull.begin(), hull.end()), hull.end());
    CHECK(hull == indices{0, 1, 2, 3});
    CHECK(mesh.representatives() == indices{0, 1, 2, 3, 4, 4, -1});
    CHECK(mesh.vertex_triangles() == indices{0, 0, 1, 2, 0, 0, -1});
    CHECK(mesh.transforms().at(0) == std::array<double, 6>{-0.5, -0.5, 0.5, -0.5, 1, 1});
    CHECK(mesh.edges() == std::vector<std::array<std::int32_t, 2>>{
                              {0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}});
    const si::adjacency around = mesh.vertex_neighbors();
    CHECK(around.starts == indices{0, 3, 6, 9, 12, 16, 16, 16});
    CHECK(around.joined == indices{1, 3, 4, 0, 2, 4, 1, 3, 4, 0, 2, 4, 0, 1, 2, 3});

    const doubles open = mesh.voronoi_areas(), clipped = mesh.voronoi_areas({0, 1, 2, 3});
    CHECK(std::isinf(open[0]) && open[4] == 1 && open[5] == 1 && std::isnan(open[6]));
    CHECK(doubles(clipped.begin(), clipped.end() - 1) == doubles{0, 0, 1.5, 1.5, 0.5, 0.5});
}

void a_mesh_locates_and_interpolates_with_and_without_an_index() {
    si::mesh mesh(square, {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}});
    const points queries = {{1, 0.5}, {2, 1}, {1, 2.001}};
    const doubles height = {0, 0, 0, 0, 8, 8, NAN};
    doubles coordinates;
    for (const si::point &p : square) coordinates.insert(coordinates.end(), {p.x, p.y});

    for (const bool indexed : {false, true}) {
        if (indexed) mesh.build_index();
        const si::mesh copy = mesh;
        CHECK(copy.locate(queries) == indices{0, 1, -1});
        CHECK(copy.locate(queries, {0.01, 1}) == indices{0, 1, 2});
        CHECK(copy.interpolate(height, queries, -1) == doubles{4, 0, -1});
        CHECK(std::isnan(copy.interpolate(height, queries)[2]));
        CHECK(copy.interpolate(coordinates, queries, 9) == doubles{1, 0.5, 2, 1, 9, 9});

        const si::weights weights = copy.weights(queries);
        CHECK(weights.vertices() == triangles{{0, 1, 4}, {1, 2, 4}, {-1, -1, -1}});
        CHECK(weights.barycentric()[0] == std::array<double, 3>{0.25, 0.25, 0.5});
        CHECK(weights.apply(coordinates, 9) == doubles{1, 0.5, 2, 1, 9, 9});
        THROWS(weights.apply(doubles(8)), invalid, "8 values");
        THROWS(copy.interpolate(doubles{}, queries), invalid, "each of 7 points");
        THROWS(copy.locate(queries, {0, -1}), invalid, "threads");
    }
}

void meshes_without_triangles_answer_too() {
    si::triangulator triangulator;
    CHECK(triangulator.delaunay(si::stack(points{}, 0)).empty());
    CHECK(triangulator.delaunay(si::stack(points{}, 2)).size() == 2);
    for (const points &line : {points{}, points{{0, 0}, {1, 1}}}) {
        si::mesh mesh = triangulator.delaunay(line);
        mesh.build_index();
        CHECK(mesh.triangles().empty() && mesh.neighbors().empty() && mesh.transforms().empty());
        CHECK(mesh.hull().size() == line.size() && mesh.edges().size() == line.size() / 2);
        CHECK(mesh.vertex_neighbors().joined.size() == line.size());
        CHECK(mesh.interpolate(doubles(line.size()), points{{0, 0}}, 5) == doubles{5});
        CHECK(mesh.locate(points{}).empty());
    }
}

void failures_are_exceptions() {
    triangles small(1);
    positions counts(1);
    THROWS(si::triangulator().delaunay(points{{0, 0}, {INFINITY, 0}}), invalid, "infinite");
    THROWS(si::triangulator().delaunay_into(square, small, counts), invalid, "triangles");
    THROWS(si::triangulator(si::sorter()), kind, "is a sorter");
    THROWS(si::mesh(square, {{0, 1, 99}}).neighbors(), invalid, "");
    THROWS(si::max_triangles(SIZE_MAX), invalid, "limit");
}

} // namespace

int main() {
    any_kind_of_point_gives_the_same_mesh();
    a_saved_model_repairs_each_frame_of_a_stack();
    a_mesh_gives_its_tables();
    a_mesh_locates_and_interpolates_with_and_without_an_index();
    meshes_without_triangles_answer_too();
    failures_are_exceptions();
}
