// What sorters and triangulators share: options, the life cycle, reports and files.
#ifndef SELFIMPROVE_MODEL_HPP
#define SELFIMPROVE_MODEL_HPP

#include "comparator.hpp"

#include <memory>
#include <string>
#include <vector>

namespace selfimprove {

enum class method : std::int32_t {
    automatic = SI_METHOD_AUTO,
    general = SI_METHOD_GENERAL,
    entropy = SI_METHOD_ENTROPY,
};

enum class phase : std::int32_t {
    training = SI_PHASE_TRAINING,
    limiting = SI_PHASE_LIMITING,
    frozen = SI_PHASE_FROZEN,
};

enum class strategy : std::int32_t {
    general = SI_STRATEGY_GENERAL,
    window = SI_STRATEGY_WINDOW,
    buckets = SI_STRATEGY_BUCKETS,
    ordered = SI_STRATEGY_ORDERED,
    repair = SI_STRATEGY_REPAIR,
    entropy = SI_STRATEGY_ENTROPY,
};

enum class kind : std::int32_t { sorter = SI_KIND_SORTER, triangulator = SI_KIND_TRIANGULATOR };

// The fields of si_options. Zero is the default of each.
struct options {
    selfimprove::method method = selfimprove::method::automatic;
    std::int32_t threads = 0;
    std::uint64_t seed = 0;
    double epsilon = 0;
    std::uint64_t memory_limit = 0;
};

// The fields of si_model_report.
struct report {
    selfimprove::kind kind;
    selfimprove::method method;
    selfimprove::phase phase;
    selfimprove::strategy strategy;
    std::uint64_t rounds, sources, model_bytes;
    double epsilon, entropy_bits, comparisons;
    std::uint64_t over_budget;
    bool memory_limited;
};

// Owns a model of either kind. After a move, calls on the moved-from object throw errc::handle. Any
// thread may call any member, as long as none moves or destroys the model meanwhile.
class model {
public:
    // These read a saved model, to be moved into a sorter or a triangulator. They refuse one that
    // unpacks to more than max_bytes, where 0 stands for 2 GiB.
    static model load(const std::string &path, std::uint64_t max_bytes = 0) {
        return {nullptr, path, max_bytes};
    }
    static model from_bytes(span<const std::byte> bytes, std::uint64_t max_bytes = 0) {
        return {nullptr, bytes, max_bytes};
    }

    // Makes the model permanently read-only. Calls on it then run in parallel.
    void freeze() { call(si_freeze); }

    selfimprove::report report() const {
        auto c = detail::sized<si_model_report>();
        call(si_report, &c);
        return {kind{c.kind},   method{c.method}, phase{c.phase}, strategy{c.strategy},
                c.rounds,       c.sources,        c.model_bytes,  c.epsilon,
                c.entropy_bits, c.comparisons,    c.over_budget,  c.memory_limited != 0};
    }

    // Replaces the file atomically, as si_save does.
    void save(const std::string &path) const { call(si_save, c_path(path)); }

    std::vector<std::byte> to_bytes() const {
        void *data = nullptr;
        std::size_t size = 0;
        rethrow();
        detail::check(si_save_bytes(native(), &data, &size));
        const std::unique_ptr<void, void (*)(void *)> owner(data, si_free_bytes);
        rethrow();
        return {static_cast<std::byte *>(data), static_cast<std::byte *>(data) + size};
    }

    // The handle, for calls in C. This object still owns it.
    si_model *native() const noexcept { return handle_.get(); }

protected:
    using comparator = std::unique_ptr<detail::comparator>; // null unless there are records

    model(comparator compare, kind wanted, const options &chosen) : compare_(std::move(compare)) {
        auto c = detail::sized<si_options>();
        c.method = static_cast<std::int32_t>(chosen.method);
        c.threads = chosen.threads;
        c.seed = chosen.seed;
        c.epsilon = chosen.epsilon;
        c.memory_limit = chosen.memory_limit;
        if (compare_)
            open(si_record_sorter_new, &c, &compare_->records);
        else
            open(wanted == kind::sorter ? si_sorter_new : si_triangulator_new, &c);
    }

    model(comparator compare, const std::string &path, std::uint64_t max_bytes)
        : compare_(std::move(compare)) {
        const si_load_options c = load_options(max_bytes);
        open(si_load, c_path(path), &c);
    }

    model(comparator compare, span<const std::byte> bytes, std::uint64_t max_bytes)
        : compare_(std::move(compare)) {
        const si_load_options c = load_options(max_bytes);
        open(si_load_bytes, bytes.data(), bytes.size(), &c);
    }

    // Takes over another model, or leaves it alone if it is of the other kind.
    model(model &&other, kind wanted) {
        other.expect(wanted);
        *this = std::move(other);
    }

    void expect(kind wanted) const {
        if (report().kind != wanted)
            throw error(errc::kind, wanted == kind::sorter
                                        ? "the model is a triangulator, not a sorter"
                                        : "the model is a sorter, not a triangulator");
    }

    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments) const {
        rethrow();
        const si_result status = function(native(), arguments...);
        rethrow();
        detail::check(status);
    }

private:
    struct deleter {
        void operator()(si_model *handle) const noexcept { si_free(handle); }
    };

    template <class Function, class... Arguments>
    void open(Function function, Arguments... arguments) {
        si_model *made = nullptr;
        const si_result status = function(arguments..., &made);
        handle_.reset(made);
        rethrow();
        detail::check(status);
    }

    void rethrow() const {
        if (compare_) compare_->rethrow();
    }

    si_load_options load_options(std::uint64_t max_bytes) const noexcept {
        auto c = detail::sized<si_load_options>();
        c.max_bytes = max_bytes;
        c.records = compare_ ? &compare_->records : nullptr;
        return c;
    }

    static const char *c_path(const std::string &path) {
        if (path.find('\0') != path.npos) throw error(errc::invalid, "the path has a zero byte");
        return path.c_str();
    }

    comparator compare_;
    std::unique_ptr<si_model, deleter> handle_;
};

} // namespace selfimprove

#endif
