#include "search/space.hpp"

#include <random>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

namespace search {
namespace {

constexpr uint32_t unconstrained = UINT32_MAX, unnumbered = UINT32_MAX - 1;

}  // namespace

Space::Space(Variable n, const std::vector<Literals> &clauses, bool by_content)
    : variables(n), by_content_(by_content), state_(n), salt_(n), parent_(n + 1), part_(n + 1) {
    // A fresh salt per run, so that no formula can be made to collide. No output depends on it.
    std::random_device device;
    std::mt19937_64 random(uint64_t(device()) << 32 | device());
    for (uint64_t &salt : salt_) salt = random();
    auto table = std::make_shared<ClauseTable>();
    whole_.table = table;
    for (Variable v = 1; v <= n; v++) add_variable(whole_, v);
    for (Literals clause : clauses) {
        for (Literal l : clause)
            if (l == 0 || l < -Literal(n) || l > Literal(n)) throw std::invalid_argument("a literal is out of range");
        if (const uint32_t id = table->add(clause); !table->tautology(id)) add_clause(whole_, id);
    }
}

Key Space::variable_key(Variable v) const { return {salt_[Literal(v)], salt_[-Literal(v)]}; }

Key Space::clause_key(uint32_t id, uint64_t content) const { return spread(salt_[0] + (by_content_ ? content : id)); }

inline void Space::add_variable(Component &component, Variable v) const {
    component.variables.append(v);
    component.key += variable_key(v);
}

void Space::add_clause(Component &component, uint32_t id) const {
    uint64_t content = 0;
    for (Literal l : (*component.table)[id]) content += salt_[l];
    component.clauses.append(id);
    component.key += clause_key(id, content);
}

void Space::mark(const IndexSet &set, State state) {
    set.each([&](Variable v) { state_[Literal(v)] = state_[-Literal(v)] = state; });
}

inline Variable Space::find(Variable v) {
    while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
    return v;
}

// The least variable of a piece is its root.
inline Variable Space::unite(Variable root, Variable v) {
    if (parent_[v] == root) return root;
    const Variable other = find(v);
    unions_ += other != root;
    parent_[v] = parent_[std::max(root, other)] = std::min(root, other);
    return std::min(root, other);
}

bool Space::all_satisfied(const Component &component) const {
    return component.clauses.all([&](uint32_t id) {
        const auto clause = (*component.table)[id];
        return std::any_of(clause.begin(), clause.end(), [&](Literal l) { return state_[l] == satisfied; });
    });
}

// Keeps the clauses that are not satisfied, and unites the open variables of each.
void Space::connect(const Component &component) {
    const ClauseTable &table = *component.table;
    kept_.clear();
    unions_ = 0;
    component.clauses.each([&](uint32_t id) {
        const auto clause = table[id];
        if (clause_.size() < clause.size()) clause_.resize(clause.size());
        Literal *const begin = clause_.data();
        Literal *end = begin;
        unsigned states = 0;
        for (Literal l : clause) {
            const unsigned state = state_[l];
            *end = l;
            end += state & open;
            states |= state;
        }
        if (states & satisfied) return;
        Variable root = begin == end ? 0 : find(variable(*begin));
        uint64_t content = begin == end ? 0 : salt_[*begin];
        for (const Literal *l = begin + 1; l < end; l++) {
            root = unite(root, variable(*l));
            content += salt_[*l];
        }
        kept_.push_back({id, root, content});
    });
}

// Unites the variables of each tie, and notes the pieces that this joins to another.
void Space::tie(const Ties &ties) {
    for (size_t i = 0; i < ties.seeds.size(); i++) {
        scope_.clear();
        ties.scope(i, scope_);
        effort += scope_.size();
        Variable root = find(ties.seeds[i]);
        for (Variable v : scope_) {
            if (state_[Literal(v)] != open || parent_[v] == root) continue;
            if (const Variable other = find(v); other != root) tied_.push_back(std::max(root, other));
            root = unite(root, v);
        }
    }
}

// Gives each variable and each kept clause to its part.
void Space::collect(const Component &component, Split &out) {
    component.variables.each([&](Variable v) {
        if (state_[Literal(v)] != open) return;
        state_[Literal(v)] = state_[-Literal(v)] = absent;
        uint32_t &part = part_[parent_[v] = parent_[parent_[v]]];  // parents are smaller, so this is the root
        if (part == unconstrained) return out.free.append(v);
        if (part == unnumbered) {
            part = uint32_t(out.parts.size());
            Component &fresh = out.parts.emplace_back();
            fresh.table = component.table;
            fresh.variables.words.reserve(part < 4 ? std::min<size_t>(16, component.variables.words.size()) : 0);
            fresh.clauses.words.reserve(part < 4 ? std::min<size_t>(32, component.clauses.words.size()) : 0);
        }
        add_variable(out.parts[part], v);
    });
    for (const Kept &kept : kept_) {
        Component &part = out.parts[part_[parent_[kept.first]]];
        part.clauses.append(kept.clause);
        part.key += clause_key(kept.clause, kept.content);
    }
}

void Space::split(const Component &component, const Literals &literals, Split &out, Ties *ties) {
    out.parts.clear();
    out.free.words.clear();
    if (ties && ties->seeds.empty()) ties = nullptr;
    for (Literal l : literals) state_[l] = satisfied;
    if (!ties && all_satisfied(component)) {
        for (Literal l : literals) state_[l] = absent;
        out.free = component.variables.without(literals);
        effort += out.free.words.size() + literals.size();
        return;
    }
    size_t size = 0;
    component.variables.each([&](Variable v) {
        state_[Literal(v)] = state_[-Literal(v)] = open;
        parent_[v] = v;
        part_[v] = unconstrained;
        size++;
    });
    for (Literal l : literals) {
        state_[l] = satisfied;
        state_[-l] = absent;
    }
    connect(component);
    effort += size + kept_.size();
    for (Literal l : literals) state_[l] = absent;
    if (std::any_of(kept_.begin(), kept_.end(), [](const Kept &kept) { return kept.first == 0; })) {
        mark(component.variables, absent);
        throw std::logic_error("the literals falsify a clause");
    }
    tied_.clear();
    if (ties && size - literals.size() - unions_ > 1) tie(*ties);  // one piece holds all ties as it is
    for (const Kept &kept : kept_) part_[find(kept.first)] = unnumbered;
    if (!ties) return collect(component, out);
    for (Variable seed : ties->seeds) part_[find(seed)] = unnumbered;
    collect(component, out);
    ties->owners.clear();
    for (Variable seed : ties->seeds) ties->owners.push_back(part_[parent_[seed]]);
    for (Variable piece : tied_) {
        std::vector<Variable> &seeds = out.parts[part_[parent_[piece]]].seeds;
        if (seeds.empty()) seeds.push_back(parent_[piece]);
        seeds.push_back(piece);
    }
}

Key Space::key(const std::vector<Component> &parts, const IndexSet &free) const {
    Key key;
    free.each([&](Variable v) { key += variable_key(v); });
    for (const Component &part : parts) key += part.key;
    return key;
}

Component Space::merge(const std::vector<Component> &parts, const IndexSet &free) {
    Component all;
    builder_.add(free);
    for (const Component &part : parts) builder_.add(part.variables);
    builder_.take(all.variables);
    for (const Component &part : parts) builder_.add(part.clauses);
    builder_.take(all.clauses);
    return all;
}

Component Space::substitute(const Component &component, const Equivalences &equivalences) {
    std::unordered_map<Literal, Literal> replacement;
    for (auto [x, l] : equivalences) replacement.insert({{l, x}, {-l, -x}});
    auto table = std::make_shared<ClauseTable>();
    Component core;
    core.table = table;
    component.variables.each([&](Variable v) {
        if (!replacement.count(Literal(v))) add_variable(core, v);
    });
    std::unordered_set<uint64_t> seen;
    Literals rewritten;
    each_clause(component, [&](Span<const Literal> clause) {
        rewritten.assign(clause.begin(), clause.end());
        for (Literal &l : rewritten)
            if (auto found = replacement.find(l); found != replacement.end()) l = found->second;
        const uint32_t id = table->add(rewritten);
        uint64_t content = 0;
        for (Literal l : rewritten) content += salt_[l];
        if (!table->tautology(id) && seen.insert(content).second) add_clause(core, id);
    });
    return core;
}

}  // namespace search
