// Records that are found by their number, and take memory only until they are erased.
#pragma once

#include <memory>
#include <utility>

#include "check/basics.hpp"

namespace check {

// A record is a Head, and then some Items in the same allocation.
template <class Head, class Item>
class Numbered {
public:
    struct Record : Head {
        Record *next;  // in its bucket
        int32_t number;
        uint32_t size;

        const Item *begin() const { return reinterpret_cast<const Item *>(this + 1); }
        const Item *end() const { return begin() + size; }
    };

    Numbered() = default;
    Numbered(const Numbered &) = delete;
    ~Numbered() { each(destroy); }

    size_t size() const { return size_; }

    Record *find(int32_t number) const {
        Record *record = buckets_[bucket(number)];
        while (record && record->number != number) record = record->next;
        return record;
    }

    void add(int32_t number, Head head, const Item *items, size_t size) {
        if (size_ == buckets_.size()) grow();
        void *memory = ::operator new(sizeof(Record) + size * sizeof(Item));
        Record *record = new (memory) Record{std::move(head), nullptr, number, uint32_t(size)};
        std::uninitialized_copy_n(items, size, reinterpret_cast<Item *>(record + 1));
        link(record);
        size_++;
    }

    bool erase(int32_t number) {
        Record **place = &buckets_[bucket(number)];
        while (*place && (*place)->number != number) place = &(*place)->next;
        if (!*place) return false;
        destroy(std::exchange(*place, (*place)->next));
        size_--;
        return true;
    }

    void clear() {
        each(destroy);
        buckets_.assign(1, nullptr);
        buckets_.shrink_to_fit();
        size_ = 0;
    }

    // In no order. The visitor may erase the record that it is given.
    template <class Visit>
    void each(Visit visit) const {
        for (Record *record : buckets_)
            while (record) visit(std::exchange(record, record->next));
    }

private:
    std::vector<Record *> buckets_{nullptr};  // a power of 2 of them
    size_t size_ = 0;

    size_t bucket(int32_t number) const { return size_t(number) & (buckets_.size() - 1); }
    void link(Record *record) { record->next = std::exchange(buckets_[bucket(record->number)], record); }

    static void destroy(Record *record) {
        record->~Record();
        ::operator delete(record);
    }

    void grow() {
        for (Record *record : std::exchange(buckets_, std::vector<Record *>(2 * buckets_.size())))
            while (record) link(std::exchange(record, record->next));
    }
};

}  // namespace check
