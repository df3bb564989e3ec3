// The C++ sorters: each type of item, stacks, records, the life cycle and failures.

#include "check.hpp"

#include <thread>
#include <unistd.h>

#if __cplusplus >= 202002L
#include <span>
#endif

static_assert(!std::is_copy_constructible_v<si::sorter>);
static_assert(std::is_nothrow_move_constructible_v<si::sorter>);
static_assert(std::is_nothrow_move_assignable_v<si::record_sorter<int>>);

namespace {

template <class T> void check_order(T low, T middle, T high) {
    const T values[] = {middle, high, low, middle};
    CHECK(si::sorter().argsort(values) == positions{2, 0, 3, 1});
}

template <class... T> void check_limits() {
    (check_order<T>(std::numeric_limits<T>::lowest(), 1, std::numeric_limits<T>::max()), ...);
}

void each_type_has_its_own_order() {
    check_limits<char, std::int8_t, std::int16_t, std::int32_t, std::int64_t, long long>();
    check_limits<std::uint8_t, std::uint16_t, std::uint32_t, std::uint64_t>();
    check_order(-2.0f, -1.0f, NAN);
    check_order(-2.0, -1.0, std::nan(""));
    check_order<si::float16>({0xc000}, {0xbc00}, {0x3c00});

    using std::chrono::nanoseconds;
    using moment = std::chrono::time_point<std::chrono::system_clock, nanoseconds>;
    check_order(nanoseconds(-1), nanoseconds(5), nanoseconds::min());
    check_order(moment(), moment::max(), moment::min());
    check_order<std::array<char, 2>>({'a'}, {'a', 'b'}, {'\xe9'});
    check_order<std::array<char32_t, 1>>({0xff}, {0x100}, {0x1f600});
    check_order<std::string_view>("", "a", "ab");
    check_order<std::u32string>(U"\u00ffz", U"\u0100", U"\U0001f600");

    const bool flags[] = {true, false, true};
    CHECK(si::sorter().sort(flags) == std::vector<bool>{false, true, true});
}

void stacks_are_sorted_and_ranked_round_by_round() {
    si::sorter sorter;
    std::vector<int> values = {0, 1, 0, 7, 5, 6};
    const si::stack both(values, 2);
    CHECK(sorter.sort(both) == std::vector<int>{0, 0, 1, 5, 6, 7});
    CHECK(sorter.argsort(both, si::order::descending) == positions{1, 0, 2, 0, 2, 1});
    CHECK(sorter.rank(both) == doubles{1.5, 3, 1.5, 3, 1, 2});
    CHECK(sorter.rank(both[0], si::ties::min) == doubles{1, 3, 1});
    CHECK(sorter.rank(both[0], si::ties::max) == doubles{2, 3, 2});
    CHECK(sorter.rank(both[0], si::ties::dense) == doubles{1, 2, 1});
    CHECK(sorter.rank(both[0], si::ties::ordinal, si::order::descending) == doubles{2, 1, 3});
    CHECK(sorter.argsort(si::span(values.data() + 3, 2)) == positions{1, 0});
#if __cplusplus >= 202002L
    CHECK(sorter.argsort(std::span(values).last(2)) == positions{0, 1});
#endif
    sorter.sort_into(both, values, si::order::descending);
    CHECK(values == std::vector<int>{1, 0, 0, 7, 6, 5});

    std::vector<std::string> words = {"pear", "fig", "", "a word too long to be inline"};
    sorter.sort_into(si::stack(words, 2), words, si::order::descending);
    CHECK(words == std::vector<std::string>{"pear", "fig", "a word too long to be inline", ""});
    THROWS(sorter.sort_into(words, {words.data(), 3}), invalid, "room for 3");

    CHECK(sorter.sort(doubles{}).empty() && sorter.sort(std::vector<std::string>{}).empty());
    CHECK(sorter.rank(si::stack(doubles{}, 0)).empty());
}

void sources_are_known_by_their_ids() {
    si::sorter sorter;
    const doubles values = {2, 1, 3, 4};
    const si::stack both(values, 2);
    CHECK(sorter.argsort(both.with_sources(positions{10, 20, 30, 10})) == positions{1, 0, 0, 1});
    CHECK(sorter.report().sources == 3);
    THROWS(sorter.argsort(both.with_sources(positions{7, 7})), invalid, "7");
    THROWS(both.with_sources(positions{}), invalid, "0 sources");
}

void a_model_learns_freezes_moves_and_is_saved() {
    const doubles values = steady(12, 5000, 5000, 2);
    const si::stack history(values, 12);
    si::sorter first;
    CHECK(first.report().phase == si::phase::training);
    first.train_add(history);
    first.freeze();
    THROWS(first.train_add(history), frozen, "frozen");

    char path[] = "/tmp/selfimprove-XXXXXX";
    close(mkstemp(path));
    first.save(path);
    si::sorter from_file(si::model::load(path));
    si::sorter from_bytes(si::model::from_bytes(first.to_bytes()));
    THROWS(si::model::load(path, 10), file, "");
    unlink(path);

    si::sorter moved = std::move(first);
    THROWS(first.report(), handle, "");
    doubles expected(history[3].begin(), history[3].end());
    std::sort(expected.begin(), expected.end());
    for (si::sorter *sorter : {&moved, &from_file, &from_bytes}) {
        std::thread other([&] { CHECK(sorter->sort(history[3]) == expected); });
        CHECK(sorter->sort(history[3]) == expected);
        other.join();
        const si::report report = sorter->report();
        CHECK(report.kind == si::kind::sorter && report.method == si::method::automatic);
        CHECK(report.phase == si::phase::frozen && report.strategy == si::strategy::window);
        CHECK(report.rounds == 12 && report.sources == 5000 && report.model_bytes > 5000);
    }

    si_model *replaced = moved.native(), *destroyed = si::sorter().native();
    moved = si::sorter();
    CHECK(si_freeze(replaced) == SI_ERROR_HANDLE && si_freeze(destroyed) == SI_ERROR_HANDLE);
}

void a_call_is_followed_and_stopped() {
    const doubles values = steady(4, 10, 1, 1);
    si::progress progress;
    const auto followed = si::stack(values, 4).with_progress(progress);
    si::sorter().train_add(followed);
    CHECK(progress.rounds() == 4);
    progress.stop();
    THROWS(si::sorter().sort(followed), stopped, "");
}

void failures_are_exceptions() {
    const doubles values = {3, 1, 2};
    positions small(2);
    THROWS(si::stack(values, 2), invalid, "3 items do not make 2 rounds");
    THROWS(si::stack(values, 0), invalid, "0 rounds");
    THROWS(si::sorter().argsort_into(values, small), invalid, "indices");
    THROWS(si::sorter(si::options{si::method::general, 1, 0, 0.5}), invalid, "epsilon");
    THROWS(si::sorter(si::options{si::method::general, -1}), invalid, "threads");
    THROWS(si::model::from_bytes(std::vector<std::byte>(100)), file, "");
    THROWS(si::sorter().save(std::string("a\0b", 3)), invalid, "zero byte");

    std::error_code cause;
    try {
        si::model::load("/no/such/file");
    } catch (const si::error &error) {
        cause = error.cause();
    }
    CHECK(cause == std::errc::no_such_file_or_directory);

    si::model other = si::triangulator();
    THROWS(si::sorter(std::move(other)), kind, "is a triangulator");
    CHECK(other.report().kind == si::kind::triangulator);
    THROWS(si::record_sorter<int>::from_bytes(other.to_bytes(), std::less<>()), kind, "");
}

struct trade {
    trade(double at, int number) : price(at), id(number) {}
    double price;
    int id;
};

void records_follow_either_kind_of_comparator() {
    const std::vector<trade> trades = {{0.2, 0}, {0.1, 1}, {0.2, 2}};
    si::record_sorter<trade> less([](const trade &a, const trade &b) { return a.price < b.price; });
    CHECK(less.argsort(trades, si::order::descending) == positions{0, 2, 1});
    CHECK(less.rank(trades) == doubles{2.5, 1, 2.5});

    // The comparator can only be moved, and its results are fractions.
    si::record_sorter<trade> signs([sign = std::make_unique<int>(-1)](trade a, trade b) {
        return *sign * (a.price - b.price);
    });
    less = std::move(signs);
    const std::vector<trade> sorted = less.sort(trades);
    CHECK(sorted[0].id == 0 && sorted[1].id == 2 && sorted[2].id == 1);
#if __cplusplus >= 202002L
    CHECK(si::record_sorter<int>(std::compare_three_way()).sort(std::array{2, 1})[0] == 1);
#endif
}

void a_record_sorter_learns_and_is_loaded_with_its_comparator() {
    const doubles values = steady(200, 64, 64, 0.01);
    const si::stack history(values, 200);
    double calls = 0;
    const auto compare = [&](double a, double b) { return calls++, b - a; };
    si::record_sorter<double> trained(compare, {si::method::entropy, 1, 7, 0.5});
    trained.train_add(history);
    trained.freeze();

    auto sorter = si::record_sorter<double>::from_bytes(trained.to_bytes(), compare);
    calls = 0;
    CHECK(sorter.sort(history[0]) == si::sorter().sort(history[0], si::order::descending));
    const si::report report = sorter.report();
    CHECK(report.strategy == si::strategy::entropy && report.method == si::method::entropy);
    CHECK(report.epsilon == 0.5 && report.comparisons == calls / 64 && !report.memory_limited);
    THROWS(si::model::from_bytes(trained.to_bytes()), invalid, "");
}

void what_a_comparator_throws_reaches_the_caller() {
    const doubles values = steady(8, 20000, 1, 1);
    for (const int threads : {1, 4}) {
        std::atomic<int> calls{0};
        si::record_sorter<double> sorter(
            [&](double a, double b) { return ++calls > 1000 ? throw 42 : a < b; },
            {si::method::general, threads});
        for (const std::size_t rounds : {8u, 0u}) {
            int caught = 0;
            try {
                sorter.argsort(si::stack(si::span(values.data(), rounds * 20000), rounds));
            } catch (int thrown) {
                caught = thrown;
            }
            CHECK(caught == 42 && calls <= 1000 + threads);
        }
    }
}

} // namespace

int main() {
    CHECK(si::version() == SI_VERSION && !si::simd_level().empty());
    each_type_has_its_own_order();
    stacks_are_sorted_and_ranked_round_by_round();
    sources_are_known_by_their_ids();
    a_model_learns_freezes_moves_and_is_saved();
    a_call_is_followed_and_stopped();
    failures_are_exceptions();
    records_follow_either_kind_of_comparator();
    a_record_sorter_learns_and_is_loaded_with_its_comparator();
    what_a_comparator_throws_reaches_the_caller();
}
