#include "search/space.hpp"

#include <random>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

namespace search {
namespace {

constexpr uint32_t unconstrained = UINT32_MAX, unnumbered = UINT32_MAX - 1;

uint64_t mix(uint64_t x, uint64_t odd) {
    x = (x ^ x >> 31) * odd;
    x = (x ^ x >> 29) * odd;
    return x ^ x >> 32;
}

Key spread(uint64_t x) { return {mix(x, 0x9e3779b97f4a7c15), mix(x, 0xd1b54a32d192ed03)}; }

}  // namespace

Space::Space(Variable n, const std::vector<Literals> &clauses, bool by_content)
    : variables(n), by_content_(by_content), state_(n), salt_(n), parent_(n + 1), part_(n + 1) {
    // A fresh salt per run, so that no formula can be made to collide. No output depends on it.
    std::random_device device;
    std::mt19937_64 random(uint64_t(device()) << 32 | device());
    for (uint64_t &salt : salt_) salt = random();
    auto table = std::make_shared<ClauseTable>();
    whole_.table = table;
    for (Variable v = 1; v <= n; v++) whole_.variables.append(v), whole_.key += variable_key(v);
    for (Literals clause : clauses) {
        for (Literal l : clause)
            if (l == 0 || l < -Literal(n) || l > Literal(n)) throw std::invalid_argument("a literal is out of range");
        if (const uint32_t id = table->add(clause); !table->tautology(id)) add_clause(whole_, id);
    }
}

Key Space::variable_key(Variable v) const { return {salt_[Literal(v)], salt_[-Literal(v)]}; }

Key Space::clause_key(uint32_t id, uint64_t content) const { return spread(salt_[0] + (by_content_ ? content : id)); }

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
    component.clauses.each([&](uint32_t id) {
        const auto clause = table[id];
        if (clause_.size() < clause.size()) clause_.resize(clause.size());
        Literal *const begin = clause_.data(), *end = begin;
        unsigned states = 0;
        for (Literal l : clause) {
            const unsigned state = state_[l];
            *end = l, end += state & open, states |= state;
        }
        if (states & satisfied) return;
        Variable root = begin == end ? 0 : find(variable(*begin));
        uint64_t content = begin == end ? 0 : salt_[*begin];
        for (const Literal *l = begin + 1; l < end; l++) root = unite(root, variable(*l)), content += salt_[*l];
        kept_.push_back({id, root, content});
    });
}

void Space::split(const Component &component, const Literals &literals, const std::vector<const IndexSet *> &scopes,
                  Split &out) {
    out.parts.clear(), out.free.words.clear(), out.owners.clear();
    for (Literal l : literals) state_[l] = satisfied;
    if (scopes.empty() && all_satisfied(component)) {
        for (Literal l : literals) state_[l] = absent;
        out.free = component.variables.without(literals);
        effort += out.free.words.size() + literals.size();
        return;
    }
    component.variables.each(
        [&](Variable v) { state_[Literal(v)] = state_[-Literal(v)] = open, parent_[v] = v, part_[v] = unconstrained; });
    for (Literal l : literals) state_[l] = satisfied, state_[-l] = absent;
    connect(component);
    effort += component.variables.size() + kept_.size();

    bool sound = true;
    std::vector<Variable> pieces;  // those that a scope has joined to another
    for (const IndexSet *scope : scopes) {
        Variable root = 0;
        scope->each([&](Variable v) {
            if (state_[Literal(v)] != open || parent_[v] == root) return;
            const Variable other = find(v);
            if (root && other != root) pieces.push_back(std::max(root, other));
            root = root ? unite(root, v) : other;
        });
        sound &= root && state_[Literal(scope->first())] == open;
    }
    for (Literal l : literals) state_[l] = absent;
    for (const Kept &kept : kept_) sound &= kept.first != 0;
    if (!sound) {
        mark(component.variables, absent);
        throw std::logic_error("a clause or a scope has no variable left");
    }

    for (const Kept &kept : kept_) part_[find(kept.first)] = unnumbered;
    for (const IndexSet *scope : scopes) part_[find(scope->first())] = unnumbered;
    component.variables.each([&](Variable v) {
        if (state_[Literal(v)] != open) return;
        state_[Literal(v)] = state_[-Literal(v)] = absent;
        uint32_t &part = part_[parent_[v] = parent_[parent_[v]]];  // parents are smaller, so this is the root
        if (part == unconstrained) return out.free.append(v);
        if (part == unnumbered) {
            part = uint32_t(out.parts.size());
            Component &fresh = out.parts.emplace_back();
            fresh.table = component.table;
            fresh.variables.words.reserve(std::min<size_t>(16, component.variables.words.size()));
            fresh.clauses.words.reserve(std::min<size_t>(32, component.clauses.words.size()));
        }
        out.parts[part].variables.append(v);
        out.parts[part].key += variable_key(v);
    });
    for (const Kept &kept : kept_) {
        Component &part = out.parts[part_[parent_[kept.first]]];
        part.clauses.append(kept.clause);
        part.key += clause_key(kept.clause, kept.content);
    }
    for (const IndexSet *scope : scopes) out.owners.push_back(part_[parent_[scope->first()]]);
    for (Variable piece : pieces) {
        std::vector<Variable> &seeds = out.parts[part_[parent_[piece]]].seeds;
        if (seeds.empty()) seeds.push_back(parent_[piece]);
        seeds.push_back(piece);
    }
}

Component Space::merge(const std::vector<const Component *> &parts, const IndexSet &free) {
    Component all;
    all.table = parts.empty() ? whole_.table : parts[0]->table;
    builder_.add(free);
    free.each([&](Variable v) { all.key += variable_key(v); });
    for (const Component *part : parts) builder_.add(part->variables), all.key += part->key;
    all.variables = builder_.take();
    for (const Component *part : parts) builder_.add(part->clauses);
    all.clauses = builder_.take();
    return all;
}

Component Space::substitute(const Component &component, const Equivalences &equivalences) {
    std::unordered_map<Literal, Literal> replacement;
    for (auto [x, l] : equivalences) replacement[l] = x, replacement[-l] = -x;
    auto table = std::make_shared<ClauseTable>();
    Component core;
    core.table = table;
    component.variables.each([&](Variable v) {
        if (!replacement.count(Literal(v))) core.variables.append(v), core.key += variable_key(v);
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
