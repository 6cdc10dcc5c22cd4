// The body of a mice+ trace: the walk itself, written down in order. See docs/how-it-works/mice-plus.md.
#pragma once

#include "search/line_writer.hpp"
#include "walk/frame.hpp"

namespace search {

class MicePlus : public Sink {
public:
    // Version 1 cannot forget.
    MicePlus(LineWriter &out, Solver &solver, bool forgets) : out_(out), solver_(solver), forgets_(forgets) {}

    void decide(const Frame &frame) override {
        if (frame.name > INT32_MAX) throw std::bad_alloc();
        out_.line("d", -frame.decision, span(frame.component->seeds));
    }

    void equate(const Literals &clause) override { ids_.push_back(stated(solver_.reason(clause))); }

    void kernelize(const Frame &frame) override {
        literals_.clear();
        for (auto [x, l] : frame.equivalences) literals_.insert(literals_.end(), {x, l});
        out_.line("k", frame.component->all_seeds(), literals_, ids_);
        ids_.clear();
    }

    void unknown(const Component &component, const Literals &model) override {
        out_.line("u", component.all_seeds(), model);
    }
    void reuse(uint32_t name) override { out_.line("r", name); }
    void empty(Frame &) override { out_.line("z", stated(solver_.reason({}))); }

    void enter(Frame &frame) override {
        literals_ = frame.literals;
        solver_.reasons(literals_, ids_);
        for (ClauseId &id : ids_) id = stated(id);
        if (frame.pivots.empty())
            out_.line("b", frame.split.parts.size(), ids_);
        else
            out_.line("o", frame.split.parts.size(), ids_, frame.pivots);
        ids_.clear();
    }

    void forget(uint32_t name) override {
        if (forgets_) parts_.push_back(name);
        if (parts_.size() == names_per_line) tidy_parts();
    }

    void tidy() override {
        // Stating a lemma, used or not, frees its history.
        const bool is_full = solver_.log.bytes() > solver_.lemma_bytes;
        if (is_full)
            for (ClauseId id : solver_.lemma_ids()) stated(id);
        if (is_full || solver_.log.crowded()) solver_.log.keep_only(solver_.lemma_ids());
        if (forgets_ && !solver_.log.forgotten.empty()) out_.line("fl", solver_.log.forgotten);
        solver_.log.forgotten.clear();
    }

    uint32_t bytes(const Component &component) const override {
        return 160 + 8 * uint32_t(component.variables.words.size() + component.clauses.words.size());
    }

private:
    static constexpr size_t names_per_line = 256;
    LineWriter &out_;
    Solver &solver_;
    const bool forgets_;
    Literals literals_;
    ClauseIds ids_, parts_;

    // Writes the lemmas that a clause needs, and gives its number.
    uint32_t stated(ClauseId id) {
        return solver_.log.number(id, [&](uint32_t number, const auto &literals, const auto &hints) {
            out_.line("l", number, literals, hints);
        });
    }

    void tidy_parts() {
        out_.line("fp", parts_);
        parts_.clear();
    }
};

}  // namespace search
