// Buffered lines of numbers, which is all that proofs are.
#pragma once

#include <charconv>
#include <cstring>
#include <functional>
#include <string_view>
#include <utility>

#include "search/basics.hpp"

namespace search {

class LineWriter {
public:
    explicit LineWriter(std::function<void(std::string_view)> write) : write_(std::move(write)), buffer_(capacity) {}

    void text(std::string_view text) {
        for (size_t size; !text.empty(); text.remove_prefix(size)) {
            if (used_ == capacity) flush();
            size = std::min(text.size(), capacity - used_);
            std::memcpy(buffer_.data() + used_, text.data(), size);
            used_ += size;
        }
    }

    // Each item is a number, a word, or a list, which gets its 0.
    template <class... Items>
    void line(std::string_view head, const Items &...items) {
        text(head);
        (item(items), ...);
        text("\n");
    }

    // Each number comes after a space.
    void number(int64_t n) {
        if (capacity - used_ < 32) flush();
        char *at = buffer_.data() + used_;
        const uint64_t magnitude = uint64_t(n < 0 ? -n : n);
        at[0] = ' ';
        at[1] = '-';
        at += 1 + (n < 0);
        if (magnitude >= spelled_.size() && magnitude < most_spelled) spell(magnitude);
        if (magnitude < spelled_.size()) {
            std::memcpy(at, &spelled_[magnitude], sizeof(Spelling));
            at += spelled_[magnitude].size;
        } else {
            at = std::to_chars(at, at + 20, magnitude).ptr;
        }
        used_ = size_t(at - buffer_.data());
    }

    void flush() { write_({buffer_.data(), std::exchange(used_, 0)}); }

private:
    struct Spelling {
        char digits[7];
        uint8_t size;
    };
    static constexpr size_t capacity = 1 << 18, most_spelled = 1 << 16;
    std::function<void(std::string_view)> write_;
    std::vector<char> buffer_;
    size_t used_ = 0;
    std::vector<Spelling> spelled_;

    template <class Numbers>
    void list(const Numbers &numbers) {
        for (auto n : numbers) number(n);
        number(0);
    }

    void list(const IndexSet &set) {
        set.each([&](uint32_t i) { number(i); });
        number(0);
    }

    template <class Item>
    void item(const Item &item) {
        if constexpr (std::is_integral_v<Item>) {
            number(int64_t(item));
        } else if constexpr (std::is_convertible_v<Item, std::string_view>) {
            text(" ");
            text(item);
        } else {
            list(item);
        }
    }

    void spell(uint64_t up_to) {
        while (spelled_.size() <= up_to) {
            Spelling &s = spelled_.emplace_back();
            s.size = uint8_t(std::to_chars(s.digits, s.digits + 7, spelled_.size() - 1).ptr - s.digits);
        }
    }
};

}  // namespace search
