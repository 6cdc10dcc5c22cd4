// Remembers how each lemma was derived, so that a proof needs to state only those that it uses.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "search/basics.hpp"

namespace search {

using ClauseId = uint32_t;  // the formula's clauses by position, then the lemmas as they were learnt
using ClauseIds = std::vector<ClauseId>;

class LemmaLog {
public:
    explicit LemmaLog(ClauseId inputs) : next_number(inputs + 1), inputs_(inputs), last_(inputs) {}

    uint32_t next_number;  // the number in the proof of the next lemma that is stated
    ClauseIds numbers;     // those of the formula's clauses, unless they are their positions
    ClauseIds forgotten;   // those of stated lemmas that are of no more use; whoever cares takes them away

    size_t bytes() const { return bytes_; }
    bool is_lemma(ClauseId id) const { return id > inputs_; }

    // `hints` become unit in turn under the negated lemma, and the last becomes false.
    ClauseId add(const Literals &literals, const ClauseIds &hints) {
        if (last_ == UINT32_MAX || next_number >= INT32_MAX) throw std::bad_alloc();
        bytes_ += (lemmas_[++last_] = {literals, hints}).bytes();
        return last_;
    }

    // The clause's number in the proof. Calls state(number, literals, hints) on whatever that needs first.
    template <class State>
    uint32_t number(ClauseId id, State state) {
        if (!is_lemma(id)) return input_number(id);
        for (stack_.assign(1, id); !stack_.empty();) {
            Lemma &top = lemma(stack_.back());
            const size_t height = stack_.size();
            for (ClauseId hint : top.hints)
                if (is_lemma(hint) && !lemma(hint).number) stack_.push_back(hint);
            if (stack_.size() > height) continue;
            stack_.pop_back();
            if (top.number) continue;
            for (ClauseId &hint : top.hints) hint = is_lemma(hint) ? lemma(hint).number : input_number(hint);
            const Lemma stated = std::move(top);
            top = {{}, {}, next_number++};
            state(top.number, stated.literals, stated.hints);
        }
        return lemma(id).number;
    }

    // Calls `visit` on the lemmas that `roots` rest on, oldest first.
    template <class Visit>
    void each_used(const ClauseIds &roots, Visit visit) {
        ClauseIds used = reach(roots);
        std::sort(used.begin(), used.end());
        for (ClauseId id : used) visit(lemma(id).literals);
    }

    bool crowded() const { return lemmas_.size() > 2 * survivors_ + 10000; }

    // They are units of level 0, and outlive all calls of keep_only.
    void keep_all_so_far() {
        for (ClauseId id = inputs_ + 1; id <= last_; id++) lasting_.push_back(std::move(lemmas_.at(id)));
        lemmas_.clear();
        bytes_ = 0;
    }

    void keep_only(const ClauseIds &roots) {
        std::unordered_map<ClauseId, Lemma> kept;
        bytes_ = 0;
        for (ClauseId id : reach(roots)) bytes_ += kept.insert(lemmas_.extract(id)).position->second.bytes();
        for (const auto &[id, gone] : lemmas_)
            if (gone.number) forgotten.push_back(gone.number);
        std::sort(forgotten.begin(), forgotten.end());
        lemmas_.swap(kept);
        survivors_ = lemmas_.size();
    }

private:
    struct Lemma {
        Literals literals;
        ClauseIds hints;
        uint32_t number = 0, visited = 0;

        size_t bytes() const { return 128 + 4 * (literals.size() + hints.size()); }
    };

    const ClauseId inputs_;
    ClauseId last_;
    std::unordered_map<ClauseId, Lemma> lemmas_;
    std::vector<Lemma> lasting_;
    ClauseIds stack_;
    size_t survivors_ = 0, bytes_ = 0;
    uint32_t visits_ = 0;

    uint32_t input_number(ClauseId id) const { return numbers.empty() ? id : numbers.at(id - 1); }
    bool lasts(ClauseId id) const { return id <= inputs_ + lasting_.size(); }
    Lemma &lemma(ClauseId id) { return lasts(id) ? lasting_[id - inputs_ - 1] : lemmas_.at(id); }

    ClauseIds reach(const ClauseIds &roots) {
        ClauseIds reached;
        visits_++;
        const auto add = [&](ClauseId id) {
            if (!lasts(id) && std::exchange(lemma(id).visited, visits_) != visits_) reached.push_back(id);
        };
        for (ClauseId id : roots) add(id);
        for (size_t i = 0; i < reached.size(); i++)
            for (ClauseId hint : lemma(reached[i]).hints) add(hint);
        return reached;
    }
};

}  // namespace search
