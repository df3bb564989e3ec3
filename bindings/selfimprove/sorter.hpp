// Sorting and ranking.
#ifndef SELFIMPROVE_SORTER_HPP
#define SELFIMPROVE_SORTER_HPP

#include "model.hpp"
#include "values.hpp"

namespace selfimprove {

// Both are stable, with absent items last.
enum class order : std::uint32_t { ascending = 0, descending = SI_DESCENDING };

// The rank that equal values get.
enum class ties : std::int32_t {
    average = SI_TIES_AVERAGE,
    min = SI_TIES_MIN,
    max = SI_TIES_MAX,
    dense = SI_TIES_DENSE,
    ordinal = SI_TIES_ORDINAL,
};

// Whether absent items get NaN, or tie for the lowest ranks or for the highest.
enum class missing : std::uint32_t { keep = 0, first = SI_MISSING_FIRST, last = SI_MISSING_LAST };

// With places, ranks count from 1. With percent, they are divided by the number of ranked items, or
// for dense ranks by the highest rank.
enum class scale : std::uint32_t { places = 0, percent = SI_PERCENT };

namespace detail {

// The calls of sorter and record_sorter. Each takes a range or a stack, and gives one result for
// each item, round after round: in a new vector, or at the start of the caller's range.
template <class Record> class sorter_calls : public model {
public:
    // Learns from the input, without computing an answer.
    template <class Input> void train_add(const Input &input) { run(si_train_add, input); }

    // Sorts each instance. The output may be the input itself.
    template <class Input>
    std::vector<item_t<Input>> sort(const Input &input, order direction = order::ascending) {
        using T = item_t<Input>;
        const stack<T> in(input);
        // std::vector<bool> has no array of bool to write to.
        if constexpr (is_string<T> || std::is_same_v<T, bool>) {
            return gather(in, argsort(in, direction));
        } else if constexpr (std::is_default_constructible_v<T>) {
            std::vector<T> out(in.items().size());
            sort_into(in, out, direction);
            return out;
        } else {
            std::vector<T> out(in.items().begin(), in.items().end());
            sort_into(in, out, direction);
            return out;
        }
    }

    template <class Input>
    void sort_into(const Input &input, span<item_t<Input>> out,
                   order direction = order::ascending) {
        if constexpr (is_string<item_t<Input>>) {
            if (out.size() < size(input))
                throw error(errc::invalid, "the output can hold " + std::to_string(out.size()) +
                                               " strings, not " + std::to_string(size(input)));
            auto sorted = sort(input, direction);
            std::move(sorted.begin(), sorted.end(), out.begin());
        } else {
            run(si_sort, input, flags(direction), out.data(), out.size());
        }
    }

    // Returns the positions, within each instance, that sort it.
    template <class Input>
    std::vector<std::int64_t> argsort(const Input &input, order direction = order::ascending) {
        std::vector<std::int64_t> out(size(input));
        argsort_into(input, out, direction);
        return out;
    }

    template <class Input>
    void argsort_into(const Input &input, span<std::int64_t> out,
                      order direction = order::ascending) {
        run(si_argsort, input, flags(direction), out.data(), out.size());
    }

    // Returns each item's rank in its instance, starting at 1, or NaN if it is absent.
    template <class Input>
    std::vector<double> rank(const Input &input, ties rule = ties::average,
                             order direction = order::ascending, missing absent = missing::keep,
                             scale unit = scale::places) {
        std::vector<double> out(size(input));
        rank_into(input, out, rule, direction, absent, unit);
        return out;
    }

    template <class Input>
    void rank_into(const Input &input, span<double> out, ties rule = ties::average,
                   order direction = order::ascending, missing absent = missing::keep,
                   scale unit = scale::places) {
        run(si_rank, input, flags(direction, absent, unit), static_cast<std::int32_t>(rule),
            out.data(), out.size());
    }

    // Returns each item's bin, from 0 to q - 1, between evenly spaced quantiles of its instance.
    template <class Input> std::vector<double> quantile_bins(const Input &input, std::int64_t q) {
        std::vector<double> out(size(input));
        quantile_bins_into(input, q, out);
        return out;
    }

    template <class Input>
    void quantile_bins_into(const Input &input, std::int64_t q, span<double> out) {
        run(si_quantile_bins, input, flags(), q, out.data(), out.size());
    }

protected:
    using model::model;

private:
    template <class T>
    static constexpr bool is_string = string_type<T> != no_type && std::is_void_v<Record>;

    template <class... Choices> static std::uint32_t flags(Choices... chosen) {
        return (static_cast<std::uint32_t>(chosen) | ... | 0u);
    }

    template <class Input> static std::size_t size(const Input &input) {
        return stack<item_t<Input>>(input).items().size();
    }

    template <class T>
    static std::vector<T> gather(const stack<T> &in, const std::vector<std::int64_t> &positions) {
        std::vector<T> out;
        out.reserve(positions.size());
        for (const std::int64_t position : positions)
            out.push_back(in[out.size() / in[0].size()][static_cast<std::size_t>(position)]);
        return out;
    }

    template <class Function, class Input, class... Arguments>
    void run(Function function, const Input &input, Arguments... arguments) {
        using T = item_t<Input>;
        const stack<T> in(input);
        const auto use = [&](const si_stack &c) { call(function, &c, arguments...); };
        if constexpr (!std::is_void_v<Record>) {
            static_assert(std::is_same_v<T, Record>, "a record_sorter takes its own records alone");
            use(in.native(SI_RECORD));
        } else if constexpr (is_string<T>) {
            with_padded(in, use);
        } else {
            static_assert(plain_type<T> != no_type,
                          "a sorter takes numbers, times and strings: use a record_sorter");
            use(in.native(plain_type<T>));
        }
    }
};

} // namespace detail

// Sorts bool, integers, float16, float, double, std::chrono's durations and time points, and
// strings of char or char32_t: std::basic_string, its view, or a std::array padded with zeros.
class sorter : public detail::sorter_calls<void> {
public:
    sorter() : sorter(options{}) {}
    explicit sorter(const options &chosen) : sorter_calls(nullptr, kind::sorter, chosen) {}
    explicit sorter(model &&loaded) : sorter_calls(std::move(loaded), kind::sorter) {}
};

// Sorts records with a comparator, which it owns. The comparator returns either a bool, as for
// std::sort, or a number or ordering to compare with 0, which needs fewer calls.
//
// The model keeps copies of some records, which must compare the same for as long as it lives.
// If the comparator throws, that call and every later one on this sorter throw the same exception.
template <class Record> class record_sorter : public detail::sorter_calls<Record> {
    static_assert(std::is_trivially_copyable_v<Record>, "records are copied byte for byte");
    static_assert(alignof(Record) <= alignof(std::max_align_t), "copies are aligned as by malloc");

    using calls = detail::sorter_calls<Record>;
    template <class Compare>
    using if_compares =
        std::enable_if_t<std::is_invocable_v<Compare &, const Record &, const Record &>>;

public:
    template <class Compare, class = if_compares<Compare>>
    explicit record_sorter(Compare compare, const options &chosen = {})
        : calls(detail::make_comparator<Record>(std::move(compare)), kind::sorter, chosen) {}

    // Like model::load and model::from_bytes, but they need the comparator again. It is called on
    // records from the file, so it must be safe on any bytes: records that hold pointers cannot be
    // loaded.
    template <class Compare>
    static record_sorter load(const std::string &path, Compare compare,
                              std::uint64_t max_bytes = 0) {
        return {path, std::move(compare), max_bytes};
    }

    template <class Compare>
    static record_sorter from_bytes(span<const std::byte> bytes, Compare compare,
                                    std::uint64_t max_bytes = 0) {
        return {bytes, std::move(compare), max_bytes};
    }

private:
    template <class Source, class Compare>
    record_sorter(const Source &source, Compare compare, std::uint64_t max_bytes)
        : calls(detail::make_comparator<Record>(std::move(compare)), source, max_bytes) {
        this->expect(kind::sorter);
    }
};

} // namespace selfimprove

#endif
