// The methods of interpolation, lists of weights, and stacks.

#include "check.hpp"

namespace {

using points = std::vector<si::point>;

const points square = {{0, 0}, {4, 0}, {4, 4}, {0, 4}}, queries = {{2, 2}, {9, 5}, {1, 0}};
const doubles heights = {0, 4, 16, 8};

si::search by(si::interpolation method, double max_edge = 0) { return {0, 0, method, max_edge}; }

void each_method_interpolates_and_lists_its_weights() {
    const si::mesh mesh = si::triangulator().delaunay(square);
    const si::search nearest = by(si::interpolation::nearest);
    const si::search natural = by(si::interpolation::natural);
    CHECK(mesh.interpolate(heights, queries, -1, nearest) == doubles{0, 16, 0});
    CHECK(mesh.weights(queries, nearest).apply(heights) == doubles{0, 16, 0});
    CHECK(mesh.interpolate(heights, queries, -1, natural) == doubles{7, -1, 1});
    CHECK(mesh.interpolate(heights, queries, -1, by(si::interpolation::linear, 5)) ==
          doubles(3, -1));

    const si::weight_lists lists = mesh.list_weights(queries, natural);
    CHECK(lists.offsets() == positions{0, 4, 4, 6});
    CHECK(lists.vertices().size() == 6 && lists.weights()[0] == 0.25);
    CHECK(lists.apply(heights, -1) == doubles{7, -1, 1});
    THROWS(mesh.weights(queries, natural), invalid, "lists");
}

void a_periodic_mesh_has_natural_neighbours() {
    const points corners = {{1, 1}, {3, 1}, {3, 3}, {1, 3}};
    const si::periodic_mesh mesh = si::triangulator().delaunay(corners, si::periodic(4, 4));
    CHECK(mesh.interpolate(heights, points{{8, 0}}, -1, by(si::interpolation::natural)) == doubles{7});
}

void a_sliver_is_flagged() {
    const si::mesh mesh = si::triangulator().delaunay(points{{1, 0}, {0.7, 0.3}, {0, 1}, {0, 0}});
    const std::vector<std::uint8_t> slivers = mesh.slivers();
    CHECK(slivers.size() == 3 && std::accumulate(slivers.begin(), slivers.end(), 0) == 1);
}

void a_stack_is_mapped_in_one_call() {
    points frames = square;
    frames.insert(frames.end(), {{0, 0}, {4, 0}, {NAN, 0}, {0, 4}});
    const doubles values = {0, 4, 16, 8, 0, 4, NAN, 8}, expected = {7, -1, 1, 6, -1, 1};
    std::vector<si::mesh> meshes = si::triangulator().delaunay(si::stack(frames, 2));
    const si::search natural = by(si::interpolation::natural);
    CHECK(si::interpolate(meshes, values, queries, -1, natural) == expected);
    meshes[1] = si::mesh(meshes[1].points(), meshes[1].triangles());
    CHECK(si::interpolate(meshes, values, queries, -1, natural) == expected);
    CHECK(si::interpolate({}, {}, queries).empty());
    meshes[1] = si::mesh(square, {{0, 2, 1}});
    THROWS(si::interpolate(meshes, values, queries), invalid, "round 1: triangle 0");
    meshes[1] = si::mesh();
    THROWS(si::interpolate(meshes, values, queries), invalid, "round 1 has 0 points");
}

} // namespace

int main() {
    each_method_interpolates_and_lists_its_weights();
    a_periodic_mesh_has_natural_neighbours();
    a_sliver_is_flagged();
    a_stack_is_mapped_in_one_call();
}
