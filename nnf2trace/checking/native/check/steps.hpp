// The clauses, lemmas and shown variables of a mice+ trace. checking/plain/steps.py is the readable twin.
#pragma once

#include <set>
#include <unordered_map>

#include "check/assignment.hpp"
#include "check/node_set.hpp"
#include "check/numbered.hpp"
#include "check/referee.hpp"

namespace check {

class Problem {
public:
    Problem(const Formula &, const std::optional<List> &shown, Referee &);

    const int32_t n;
    int32_t largest;          // of the variables that a lemma may have
    std::vector<Bits> shown;  // by word
    bool shown_changed = false;

    bool is_shown(int32_t literal) const { return std::abs(literal) <= n && shown[word_of(literal)] & bit_of(literal); }

    // Of F, or a lemma. Each has distinct literals.
    Numbers clause(int32_t number) {
        const Clauses::Record *record = number <= last_clause_ ? clauses_.find(number) : nullptr;
        if (!record) record = lemmas_.find(number);
        if (!referee_.defined(record, "clause", number)) return {};
        const Numbers literals = record->image ? view(*record->image) : Numbers{record->begin(), record->end()};
        referee_.spend(literals.size() + 1);
        return literals;
    }

    // Just after `rat_erasure`, its clause.
    const List &erased() const { return literals_; }

    // Returns the clauses of F, less tautologies.
    Lists end_steps();

    // The rules, as in grammars/mice_plus.lark.
    void relaxation();
    void lemma(int32_t number, Numbers literals, Numbers hints);
    void forget_lemmas(Numbers numbers);
    void mirror(int32_t number, int32_t original);
    void link(int32_t number, int32_t literal);
    void addition(int32_t number, Numbers literals, Numbers hints);
    void erasure(int32_t number, Numbers hints);
    void weakening(Numbers numbers);
    void rat_addition(int32_t number, int32_t pivot, Numbers others, Numbers groups);
    void rat_erasure(int32_t number, int32_t pivot, Numbers groups);
    void hide(int32_t x, int32_t definition);
    void show(int32_t x, int32_t definition);
    void hide_unit(int32_t literal, int32_t unit);
    void hide_equivalent(int32_t x, int32_t literal, int32_t forth, int32_t back);

private:
    struct Head {
        const List *image = nullptr;  // in `images_`, for a lemma that holds no literals of its own
    };
    using Clauses = Numbered<Head, int32_t>;

    Referee &referee_;
    Clauses clauses_, lemmas_;
    std::set<List> images_;  // long mirror images once each, or a short line could cost much memory
    int32_t last_ = 0, last_clause_ = 0;
    Assignment hypothesis_;
    // The clauses of F by literal, in order, with some that were erased since. Only RAT steps need it.
    std::unordered_map<int32_t, List> holding_;
    bool is_indexed_ = false;
    size_t erased_ = 0;  // since it was built
    List literals_, resolvent_;

    int32_t twin(int32_t literal) const { return literal > 0 ? literal + n : literal - n; }
    int32_t next(int32_t number);
    void read(Numbers literals, int32_t limit);
    void add_lemma(int32_t number);
    void add_clause(int32_t number);
    bool read_clause(int32_t number);
    void erase(int32_t number);
    void forget_all_lemmas();
    void drop_index();
    List clause_numbers() const;
    const List &holding(int32_t literal);
    void follows(const List &clause, Numbers hints);
    void rat(int32_t pivot, Numbers groups);
    void require_definition(int32_t x, int32_t number);
    void require_within(int32_t number, int32_t first, int32_t second);
    void put(int32_t literal, bool is_shown);
    void hide_shown(int32_t literal);
};

}  // namespace check
