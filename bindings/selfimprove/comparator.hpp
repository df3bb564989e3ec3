// A C++ callable as an si_compare.
#ifndef SELFIMPROVE_COMPARATOR_HPP
#define SELFIMPROVE_COMPARATOR_HPP

#include "stack.hpp"

#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>

namespace selfimprove::detail {

// An exception must not unwind through the library. So the first one is stored, and from then on
// all records compare equal. The model may have learned from those false ties, so every later call
// rethrows the exception too.
class comparator {
public:
    virtual ~comparator() = default;

    si_records records = sized<si_records>();

    void rethrow() const {
        if (failed_) std::rethrow_exception(failure_);
    }

protected:
    template <class Compare> int guarded(Compare compare) noexcept {
        try {
            return failed_ ? 0 : compare();
        } catch (...) {
            const std::lock_guard<std::mutex> lock(failing_);
            if (!failed_) failure_ = std::current_exception();
            failed_ = true;
            return 0;
        }
    }

private:
    std::atomic<bool> failed_{false};
    std::mutex failing_;
    std::exception_ptr failure_;
};

template <class Record, class Compare> class comparator_of final : public comparator {
public:
    explicit comparator_of(Compare compare) : compare_(std::move(compare)) {
        records.item_size = sizeof(Record);
        records.compare = call;
        records.context = this;
    }

private:
    static int call(const void *a, const void *b, void *context) noexcept {
        auto &self = *static_cast<comparator_of *>(context);
        return self.guarded([&] {
            return self.sign(*static_cast<const Record *>(a), *static_cast<const Record *>(b));
        });
    }

    int sign(const Record &a, const Record &b) {
        const auto result = std::invoke(compare_, a, b);
        if constexpr (std::is_same_v<decltype(result), const bool>)
            return result ? -1 : std::invoke(compare_, b, a) ? 1 : 0;
        else
            return result < 0 ? -1 : result > 0 ? 1 : 0;
    }

    Compare compare_;
};

template <class Record, class Compare>
std::unique_ptr<comparator> make_comparator(Compare compare) {
    return std::make_unique<comparator_of<Record, Compare>>(std::move(compare));
}

} // namespace selfimprove::detail

#endif
