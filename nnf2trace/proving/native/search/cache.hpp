// The component cache: values by key, within a bound on memory.
#pragma once

#include <functional>
#include <utility>

#include "search/component.hpp"

namespace search {

// A value converts to false when it is empty.
template <class Value>
class Cache {
public:
    // `dropped` hears of each value that goes.
    Cache(size_t bytes, std::function<void(const Value &)> dropped)
        : limit_(bytes), dropped_(std::move(dropped)), slots_(1024) {}

    const Value *find(Key key) {
        Slot &slot = slots_[locate(key)];
        if (!slot.value) return nullptr;
        slot.used = now();
        return &slot.value;
    }

    void prefetch(Key key) const { __builtin_prefetch(&slots_[key.low & (slots_.size() - 1)]); }

    // The key must be new.
    void store(Key key, Value value, uint32_t bytes) {
        const size_t table = slots_.size() * sizeof(Slot);
        const bool full = 4 * size_ > 3 * slots_.size();
        // While the table doubles, the old one is still there.
        if (bytes_ + (full ? 3 : 1) * table > limit_ && (full || bytes_ > table))
            forget_half();
        else if (full)
            grow();
        slots_[locate(key)] = {key, std::move(value), now(), bytes};
        size_++;
        stored_++;
        bytes_ += bytes;
    }

    void erase(Key key) {
        size_t at = locate(key);
        if (!slots_[at].value) return;
        drop(slots_[at]);
        while (slots_[at = next(at)].value) settle(at);
    }

private:
    struct Slot {
        Key key;
        Value value{};
        uint32_t used = 0, bytes = 0;
    };
    const size_t limit_;
    const std::function<void(const Value &)> dropped_;
    std::vector<Slot> slots_;
    size_t size_ = 0, stored_ = 0, bytes_ = 0;

    uint32_t now() const { return uint32_t(stored_ / 16); }
    size_t next(size_t at) const { return (at + 1) & (slots_.size() - 1); }

    size_t locate(Key key) const {
        size_t at = key.low & (slots_.size() - 1);
        while (slots_[at].value && !(slots_[at].key == key)) at = next(at);
        return at;
    }

    // Moves an entry up into a gap that has opened before it.
    void settle(size_t at) {
        if (const size_t place = locate(slots_[at].key); place != at) std::swap(slots_[place], slots_[at]);
    }

    void drop(Slot &slot) {
        size_--;
        bytes_ -= slot.bytes;
        dropped_(std::exchange(slot, {}).value);
    }

    void grow() {
        for (Slot &slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size())))
            if (slot.value) slots_[locate(slot.key)] = std::move(slot);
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
        for (size_t at = next(start); at != start; at = next(at)) {
            if (slots_[at].value && slots_[at].used <= *middle) drop(slots_[at]);
            if (slots_[at].value) settle(at);
        }
    }
};

}  // namespace search
