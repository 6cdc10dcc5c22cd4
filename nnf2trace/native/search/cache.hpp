// The component cache: values by key, within a bound on memory.
#pragma once

#include <utility>

#include "search/component.hpp"

namespace search {

// A value converts to false when it is empty.
template <class Value>
class Cache {
public:
    explicit Cache(size_t bytes) : limit_(bytes), slots_(1024) {}

    const Value *find(Key key) {
        Slot &slot = locate(key);
        if (!slot.value) return nullptr;
        slot.used = now();
        return &slot.value;
    }

    void store(Key key, Value value, uint32_t bytes) {
        Slot &slot = locate(key);
        if (slot.value) return;
        slot = {key, std::move(value), now(), bytes};
        size_++, stored_++, bytes_ += bytes;
        const size_t table = slots_.size() * sizeof(Slot);
        const bool full = 4 * size_ > 3 * slots_.size();
        // While the table doubles, the old one is still there.
        if (bytes_ + (full ? 3 : 1) * table > limit_ && (full || bytes_ > table))
            forget_half();
        else if (full)
            grow();
    }

private:
    struct Slot {
        Key key;
        Value value;
        uint32_t used = 0, bytes = 0;
    };
    const size_t limit_;
    std::vector<Slot> slots_;
    size_t size_ = 0, stored_ = 0, bytes_ = 0;

    uint32_t now() const { return uint32_t(stored_ / 16); }

    Slot &locate(Key key) {
        size_t at = key.low & (slots_.size() - 1);
        while (slots_[at].value && !(slots_[at].key == key)) at = (at + 1) & (slots_.size() - 1);
        return slots_[at];
    }

    void grow() {
        for (Slot &slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size())))
            if (slot.value) locate(slot.key) = std::move(slot);
    }

    void forget_half() {
        std::vector<uint32_t> ages;
        for (const Slot &slot : slots_)
            if (slot.value) ages.push_back(slot.used);
        const auto middle = ages.begin() + ptrdiff_t(ages.size() / 2);
        std::nth_element(ages.begin(), middle, ages.end());
        // From an empty slot on, each survivor's new place is at or before its old one.
        size_t start = 0;
        while (slots_[start].value) start++;
        for (size_t i = 0; i < slots_.size(); i++) {
            Slot slot = std::exchange(slots_[(start + i) & (slots_.size() - 1)], {});
            if (!slot.value) continue;
            if (slot.used > *middle)
                locate(slot.key) = std::move(slot);
            else
                size_--, bytes_ -= slot.bytes;
        }
    }
};

}  // namespace search
