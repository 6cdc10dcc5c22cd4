// A set of variables or clause numbers, as the non-empty words of a bitmap: small when sparse and when dense.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace core {

// By hand, since a portable build has no instruction for it.
inline uint32_t ones(uint64_t bits) {
    const uint64_t pairs = bits - (bits >> 1 & 0x5555555555555555);
    const uint64_t nibbles = (pairs & 0x3333333333333333) + (pairs >> 2 & 0x3333333333333333);
    return uint32_t(((nibbles + (nibbles >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

class IndexSet {
public:
    struct Word {
        uint32_t position, bits;
    };
    std::vector<Word> words;

    // Members must come in increasing order.
    void append(uint32_t i) { append(Word{i / 32, 1u << i % 32}); }
    void append(Word word) {
        if (words.empty() || words.back().position != word.position)
            words.push_back(word);
        else
            words.back().bits |= word.bits;
    }

    template <class Visit>
    void each(Visit visit) const {
        for (const Word &word : words)
            for (uint32_t bits = word.bits; bits; bits &= bits - 1)
                visit(word.position * 32 + uint32_t(__builtin_ctz(bits)));
    }

    template <class Test>
    bool all(Test test) const {
        for (const Word &word : words)
            for (uint32_t bits = word.bits; bits; bits &= bits - 1)
                if (!test(word.position * 32 + uint32_t(__builtin_ctz(bits)))) return false;
        return true;
    }

    // Without the variables of the literals.
    IndexSet without(const std::vector<int32_t> &literals) const {
        IndexSet rest = *this;
        for (int32_t l : literals)
            if (const uint32_t i = uint32_t(l < 0 ? -l : l); contains(i)) rest.words[place(i)].bits &= ~(1u << i % 32);
        rest.words.erase(std::remove_if(rest.words.begin(), rest.words.end(), [](Word w) { return !w.bits; }),
                         rest.words.end());
        return rest;
    }

    bool empty() const { return words.empty(); }
    bool is_single() const { return words.size() == 1 && !(words[0].bits & (words[0].bits - 1)); }
    uint32_t first() const { return words[0].position * 32 + uint32_t(__builtin_ctz(words[0].bits)); }

    size_t size() const {
        size_t n = 0;
        for (const Word &word : words) n += ones(word.bits);
        return n;
    }

    bool contains(uint32_t i) const {
        const size_t at = place(i);
        return at < words.size() && words[at].position == i / 32 && (words[at].bits >> i % 32 & 1);
    }

    std::vector<uint32_t> members() const {
        std::vector<uint32_t> found;
        each([&](uint32_t i) { found.push_back(i); });
        return found;
    }

private:
    size_t place(uint32_t i) const {
        return size_t(std::partition_point(words.begin(), words.end(), [&](Word w) { return w.position < i / 32; }) -
                      words.begin());
    }
};

// A set with a place for every number, which is empty between uses.
class Bitmap {
public:
    explicit Bitmap(size_t largest) : words_(largest / 32 + 1) {}

    bool contains(uint32_t i) const { return words_[i / 32] >> i % 32 & 1; }
    uint32_t word(uint32_t position) const { return words_[position]; }
    uint32_t &word(uint32_t position) { return words_[position]; }
    void flip(uint32_t i) { words_[i / 32] ^= 1u << i % 32; }
    // Whether it was there.
    bool remove(uint32_t i) {
        if (!contains(i)) return false;
        words_[i / 32] ^= 1u << i % 32;
        return true;
    }
    void load(const IndexSet &set) {
        for (IndexSet::Word word : set.words) words_[word.position] = word.bits;
    }
    void unload(const IndexSet &loaded) {
        for (IndexSet::Word word : loaded.words) words_[word.position] = 0;
    }
    // What is left of the set that was loaded.
    void copy(const IndexSet &loaded, IndexSet &out) const {
        out.words.resize(loaded.words.size());
        IndexSet::Word *end = out.words.data();
        for (IndexSet::Word word : loaded.words) {
            *end = {word.position, words_[word.position]};
            end += end->bits != 0;
        }
        out.words.resize(size_t(end - out.words.data()));
    }

private:
    std::vector<uint32_t> words_;
};

// Collects members in any order.
class SetBuilder {
public:
    // Each `add` returns a member that was there already, or 0.
    uint32_t add(uint32_t i) { return add(IndexSet::Word{i / 32, 1u << i % 32}); }

    uint32_t add(const IndexSet &set) {
        uint32_t again = 0;
        for (IndexSet::Word word : set.words) again = std::max(again, add(word));
        return again;
    }

    // Calls `visit` on the members that are new.
    template <class Visit>
    void add(const IndexSet &set, Visit visit) {
        for (IndexSet::Word word : set.words) {
            const uint32_t known = word.position < bits_.size() ? bits_[word.position] : 0;
            for (uint32_t bits = word.bits & ~known; bits; bits &= bits - 1)
                visit(word.position * 32 + uint32_t(__builtin_ctz(bits)));
            add(word);
        }
    }

    void take(IndexSet &set) {
        if (!std::is_sorted(touched_.begin(), touched_.end())) std::sort(touched_.begin(), touched_.end());
        set.words.resize(touched_.size());
        for (size_t i = 0; i < touched_.size(); i++) set.words[i] = {touched_[i], std::exchange(bits_[touched_[i]], 0)};
        touched_.clear();
    }

private:
    std::vector<uint32_t> bits_, touched_;

    uint32_t add(IndexSet::Word word) {
        if (word.position >= bits_.size()) bits_.resize(word.position + 1);
        uint32_t &bits = bits_[word.position];
        if (!bits) touched_.push_back(word.position);
        const uint32_t again = bits & word.bits;
        bits |= word.bits;
        return again ? word.position * 32 + uint32_t(__builtin_ctz(again)) : 0;
    }
};

}  // namespace core
