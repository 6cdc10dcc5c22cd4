// The components of one formula: conditioning, splitting and substituting them.
#pragma once

#include <functional>
#include <optional>

#include "search/flood.hpp"

namespace search {

struct Split {
    std::vector<Component> parts;
    IndexSet free;
};

// Sets of variables that must each stay in one part.
struct Ties {
    std::vector<Variable> seeds;                                 // a variable of each
    std::function<void(size_t, std::vector<Variable> &)> scope;  // appends all those of one
    std::vector<uint32_t> owners;                                // the split's answer: the part of each
};

class Space {
public:
    // With `by_content`, components get the same key if their restricted clauses read the same.
    // Without, the clause numbers must be the same too, as standard MICE demands.
    // Counts are projected on `shown`, if that is given.
    Space(Variable variables, const std::vector<Literals> &clauses, bool by_content,
          const std::optional<std::vector<Variable>> &shown = {});

    const Variable variables;
    uint64_t effort = 0;  // clauses and variables visited so far

    const Component &whole() const { return whole_; }

    bool projects() const { return !hidden_.empty(); }
    bool is_shown(Variable v) const { return !projects() || !(hidden_[v / 32] >> v % 32 & 1); }
    bool has_shown(const Component &) const;
    // Those of the variables that are shown, until the next call.
    const IndexSet &shown(const IndexSet &variables);
    bool is_long_clause(const Component &component) const {
        return component.clauses.is_single() && component.connected && component.table == whole_.table &&
               component.variables.words.size() > long_clause;
    }
    bool is_model(const Component &, const Literals &);

    // What is left of a component under `literals`, in connected parts.
    void split(const Component &, const Literals &literals, Split &, Ties * = nullptr);
    // Calls `use` with a function from a variable to its number of clauses in the component.
    // The component must come from the last split of its variables.
    template <class Use>
    void with_occurrences(const Component &, Use use);
    Component merge(const std::vector<Component> &parts, const IndexSet &free);
    Key key(const std::vector<Component> &parts, const IndexSet &free) const;
    // The core that is left when prime literal equivalences are substituted.
    Component substitute(const Component &, const Equivalences &);
    // Calls `visit` on each clause, restricted to the component's variables.
    template <class Visit>
    void each_clause(const Component &, Visit visit);

private:
    enum State : uint8_t { absent = 0, open = 1, satisfied = 2 };
    struct Kept {
        uint32_t clause;
        Variable first;
        uint64_t content;
    };

    static constexpr uint32_t unconstrained = UINT32_MAX, wanted = UINT32_MAX - 1;  // in part_, before a number

    static constexpr size_t long_clause = 4;  // words

    const bool by_content_;
    Component whole_;
    std::vector<uint32_t> hidden_;  // a bitmap, or empty if all are shown
    IndexSet shown_;
    ByLiteral<uint8_t> state_;
    ByLiteral<uint64_t> salt_;
    std::vector<Variable> parent_, scope_, tied_;
    size_t unions_ = 0, kept_size_ = 0;
    std::vector<Component> spare_;
    std::vector<uint32_t> part_, occurrences_;
    std::vector<Kept> kept_;
    Literals clause_;
    SetBuilder builder_;

    // For local_split.cpp.
    Bitmap left_variables_, left_clauses_, unvisited_;
    std::vector<uint32_t> group_sizes_, reached_, queue_, waiting_, shortened_;
    std::vector<Kept> visited_;

    std::optional<Flood> flood_;  // for flood_split.cpp

    bool shorten(const Component &, const Literals &, Split &);
    bool is_local(const Component &, const Literals &) const;
    bool split_by_flood(const Component &, const Literals &, Split &, Ties *);
    std::optional<Key> sow_neighbours(const Component &, const Literals &);
    void find_key(Component &);
    bool find_owners(Ties &, const Split &);

    bool split_locally(const Component &, const Literals &, Split &, Ties *);
    Key assign_locally(const Component &, const Literals &);
    Variable reach(Variable);
    Variable visit_clause(uint32_t id);
    Variable explore();
    bool keeps_ties(const Ties &, Variable largest);
    void collect_groups(Variable largest, Key, Split &);
    bool find_owners(Ties &, Variable largest, uint32_t its_part);

    // Parts come in order of their least variables.
    static bool comes_before(const Component &a, const Component &b) {
        return a.variables.first() < b.variables.first();
    }
    Variable find(Variable v) {
        while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
        return v;
    }
    uint32_t add_part(const Component &parent, Split &);
    Variable unite(Variable root, Variable v);
    void mark(const IndexSet &variables, State state);
    bool all_satisfied(const Component &) const;
    bool connect(const Component &);
    void recycle(Split &);
    void tie(const Ties &);
    void collect(const Component &, Split &);
    Key variable_key(Variable v) const { return {salt_[Literal(v)], salt_[-Literal(v)]}; }
    Key clause_key(uint32_t id, uint64_t content) const { return spread(salt_[0] + (by_content_ ? content : id)); }
    void add_variable(Component &component, Variable v) const {
        component.variables.append(v);
        component.key += variable_key(v);
    }
    void add_clause(Component &, uint32_t id) const;
};

template <class Use>
void Space::with_occurrences(const Component &component, Use use) {
    if (component.counted || component.table != whole_.table) return use([&](Variable v) { return occurrences_[v]; });
    if (!flood_) flood_.emplace(variables, *whole_.table);
    flood_->clauses.left.load(component.clauses);
    use([&](Variable v) {
        effort++;
        return flood_->occurrences(v);
    });
    flood_->clauses.left.unload(component.clauses);
}

template <class Visit>
void Space::each_clause(const Component &component, Visit visit) {
    mark(component.variables, open);
    component.clauses.each([&](uint32_t id) {
        const auto clause = (*component.table)[id];
        if (clause_.size() < clause.size()) clause_.resize(clause.size());
        Literal *end = clause_.data();
        for (Literal l : clause) {
            *end = l;
            end += state_[l];
        }
        visit(Span<const Literal>{clause_.data(), end});
        effort++;
    });
    mark(component.variables, absent);
}

}  // namespace search
