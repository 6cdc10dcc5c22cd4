// What the readers of DAG files share.
#pragma once

#include <cstdint>
#include <functional>
#include <new>
#include <unordered_map>
#include <vector>

namespace dag {

// Gets a cause that formats/flat_reader.py words, a line and two numbers. It throws.
using Fail = std::function<void(const char *, int64_t, int64_t, int64_t)>;

inline uint32_t offset(size_t size) {
    if (size >= INT32_MAX) throw std::bad_alloc();
    return uint32_t(size);
}

// By a node's name, its position among those of the file.
class Places {
public:
    // -1 if there is no such node.
    int32_t operator[](int32_t name) const {
        if (size_t(name) < dense_.size() && dense_[name] >= 0) return dense_[name];
        const auto found = sparse_.find(name);
        return found == sparse_.end() ? -1 : found->second;
    }

    void add(int32_t name, size_t place) {
        if (size_t(name) < 2 * place + 1024) {
            if (size_t(name) >= dense_.size()) dense_.resize(size_t(name) + 1, -1);
            dense_[name] = offset(place);
        } else {
            sparse_[name] = offset(place);
        }
    }

private:
    std::vector<int32_t> dense_;
    std::unordered_map<int32_t, int32_t> sparse_;
};

}  // namespace dag
