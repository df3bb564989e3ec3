// Ranks a feed of simulated prices, and measures the cells of simulated particles.
//
//     c++ -std=c++17 ranks_and_cells.cpp $(pkg-config --cflags --libs selfimprove)

#include <selfimprove.hpp>

#include <algorithm>
#include <iostream>
#include <random>

namespace si = selfimprove;

int main() try {
    constexpr std::size_t sources = 5000, rounds = 30;
    std::mt19937 random;
    std::uniform_real_distribution<double> anywhere(0, 70), step(-0.01, 0.01);

    // One call for each instance, as it arrives.
    std::vector<double> prices(sources), ranks(sources);
    for (double &price : prices) price = anywhere(random);
    si::sorter sorter;
    for (std::size_t round = 0; round < rounds; round++) {
        for (double &price : prices) price += step(random);
        sorter.rank_into(prices, ranks, si::ties::min, si::order::descending);
    }
    std::cout << "Stock 0 ranks " << ranks[0] << " of " << sources << '\n';

    // One call for a whole stack.
    std::vector<si::point> frames(rounds * sources);
    for (std::size_t i = 0; i < sources; i++) frames[i] = {anywhere(random), anywhere(random)};
    for (std::size_t i = sources; i < frames.size(); i++)
        frames[i] = {frames[i - sources].x + step(random), frames[i - sources].y + step(random)};
    const si::stack trajectory(frames, rounds);
    si::triangulator triangulator;
    const si::cells cells = triangulator.voronoi(trajectory, si::box{0, 0, 70, 70});
    std::cout << "The largest cell of any frame has an area of "
              << *std::max_element(cells.areas().begin(), cells.areas().end()) << '\n';

    const si::mesh last = triangulator.delaunay(trajectory[rounds - 1]);
    std::cout << "The last frame has " << last.triangles().size() << " triangles\n";
} catch (const si::error &error) {
    std::cerr << "selfimprove: " << error.what() << '\n';
    return 1;
}
