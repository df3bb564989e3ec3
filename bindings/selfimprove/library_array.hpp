// Arrays that the library allocates.
#ifndef SELFIMPROVE_LIBRARY_ARRAY_HPP
#define SELFIMPROVE_LIBRARY_ARRAY_HPP

#include <selfimprove.h>

#include <cstring>
#include <memory>
#include <vector>

namespace selfimprove::detail {

// Owns a library-allocated array, and frees it. Wrap all the arrays of a call before copying any of
// them, since a copy may throw.
class library_array {
public:
    explicit library_array(void *data) noexcept : data_(data, si_free_bytes) {}

    // A list that was not asked for has no array, and gives an empty copy.
    template <class T> void copy_to(std::vector<T> &copy, std::size_t count) const {
        copy.resize(data_ ? count : 0);
        if (!copy.empty()) std::memcpy(copy.data(), data_.get(), count * sizeof(T));
    }

private:
    std::unique_ptr<void, void (*)(void *)> data_;
};

} // namespace selfimprove::detail

#endif
