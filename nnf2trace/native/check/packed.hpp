// A set of positive numbers as gaps and runs. A mice+ checker keeps every component, for any may be reused.
#pragma once

#include "check/basics.hpp"

namespace check {

class Packed {
public:
    Packed() = default;

    explicit Packed(Numbers increasing) {
        static thread_local std::vector<char> buffer;
        if (buffer.size() < 5 * increasing.size()) buffer.resize(5 * increasing.size());
        char *out = buffer.data();
        const auto put = [&](uint32_t n) {
            for (; n >= 128; n >>= 7) *out++ = char(n | 128);
            *out++ = char(n);
        };
        int32_t last = 0;
        for (const int32_t *at = increasing.begin(), *end; at != increasing.end(); at = end, last = end[-1]) {
            for (end = at + 1; end != increasing.end() && *end == end[-1] + 1;) end++;
            put(2 * uint32_t(*at - last) + (end - at > 1));
            if (end - at > 1) put(uint32_t(end - at));
        }
        bytes_.assign(buffer.data(), size_t(out - buffer.data()));
        size_ = uint32_t(increasing.size());
    }

    size_t size() const { return size_; }
    bool operator==(const Packed &other) const { return bytes_ == other.bytes_; }

    template <class Visit>
    void each(Visit visit) const {
        const char *at = bytes_.data(), *const end = at + bytes_.size();
        const auto get = [&] {
            uint32_t n = uint8_t(*at++);
            if (n < 128) return n;
            n &= 127;
            for (int shift = 7; uint8_t(at[-1]) >= 128; shift += 7) n |= uint32_t(*at++ & 127) << shift;
            return n;
        };
        for (int32_t last = 0; at != end;) {
            const uint32_t head = get();
            last += int32_t(head / 2) - 1;
            for (uint32_t run = head & 1 ? get() : 1; run; run--) visit(++last);
        }
    }

    void append_to(List &list) const {
        each([&](int32_t n) { list.push_back(n); });
    }

private:
    std::string bytes_;
    uint32_t size_ = 0;
};

}  // namespace check
