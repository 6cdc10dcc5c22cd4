// Sets of variables and clauses, a bit for each.
#pragma once

#include "check/basics.hpp"

namespace check {

using Bits = uint64_t;
constexpr uint32_t width = 64;

inline uint32_t word_of(int32_t literal) { return uint32_t(std::abs(literal)) / width; }
inline Bits bit_of(int32_t literal) { return Bits(1) << uint32_t(std::abs(literal)) % width; }

template <class Visit>
void each_node(uint32_t word, Bits bits, Visit visit) {
    for (; bits; bits &= bits - 1) visit(int32_t(word * width + uint32_t(__builtin_ctzll(bits))));
}

// The words that are not 0, with equal neighbours as one run.
class NodeSet {
public:
    uint32_t last_word() const { return runs_.empty() ? 0 : runs_.back().end - 1; }
    void clear() { runs_.clear(); }

    // After all earlier words.
    void append(uint32_t word, Bits bits) {
        if (!runs_.empty() && runs_.back().bits == bits && runs_.back().end == word)
            runs_.back().end++;
        else if (bits)
            runs_.push_back({word, word + 1, bits});
    }

    Bits at(uint32_t word) const {
        const auto run = std::partition_point(runs_.begin(), runs_.end(), [&](const Run &r) { return r.end <= word; });
        return run != runs_.end() && run->begin <= word ? run->bits : 0;
    }
    bool has(int32_t literal) const { return at(word_of(literal)) & bit_of(literal); }

    template <class Visit>
    void each_word(Visit visit) const {
        for (const Run &run : runs_)
            for (uint32_t word = run.begin; word != run.end; word++) visit(word, run.bits);
    }

    template <class Visit>
    void each_word_downwards(Visit visit) const {
        for (auto run = runs_.rbegin(); run != runs_.rend(); ++run)
            for (uint32_t word = run->end; word != run->begin; word--) visit(word - 1, run->bits);
    }

    // For keeping. A run is its gap, its length unless that is 1, a mask of its bytes that are not 0, and those.
    void pack(std::vector<uint8_t> &bytes) const {
        bytes.resize(20 * runs_.size());
        uint8_t *out = bytes.data();
        uint32_t last = 0;
        for (const Run &run : runs_) {
            const uint32_t length = run.end - run.begin;
            put(2 * (run.begin - last) + (length > 1), out);
            if (length > 1) put(length, out);
            uint8_t *const mask = out++;
            unsigned present = 0;
            for (unsigned i = 0; i < sizeof(Bits); i++) {
                const uint8_t byte = uint8_t(run.bits >> 8 * i);
                *out = byte;
                out += byte != 0;
                present |= unsigned(byte != 0) << i;
            }
            *mask = uint8_t(present);
            last = run.end;
        }
        bytes.resize(size_t(out - bytes.data()));
    }

    void unpack(const uint8_t *at, const uint8_t *end) {
        runs_.clear();
        for (uint32_t last = 0; at != end; last = runs_.back().end) {
            const uint32_t head = get(at);
            const uint32_t length = head % 2 ? get(at) : 1;
            Bits bits = 0;
            each_node(0, *at++, [&](int32_t i) { bits |= Bits(*at++) << 8 * i; });
            runs_.push_back({last + head / 2, last + head / 2 + length, bits});
        }
    }

private:
    struct Run {
        uint32_t begin, end;
        Bits bits;
    };
    std::vector<Run> runs_;

    static void put(uint32_t n, uint8_t *&out) {
        for (; n >= 128; n >>= 7) *out++ = uint8_t(n | 128);
        *out++ = uint8_t(n);
    }
    static uint32_t get(const uint8_t *&at) {
        uint32_t n = 0;
        for (int shift = 0;; shift += 7) {
            n |= uint32_t(*at & 127) << shift;
            if (*at++ < 128) return n;
        }
    }
};

}  // namespace check
