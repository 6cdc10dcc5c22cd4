#include "search/space.hpp"

#include <random>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

namespace search {
namespace {

constexpr size_t most_spare = 64;
constexpr size_t most_flooded = 200;  // words; in a larger component a split must not look at all of them

}  // namespace

Space::Space(Variable n, const std::vector<Literals> &clauses, bool by_content,
             const std::optional<std::vector<Variable>> &shown)
    : variables(n),
      by_content_(by_content),
      state_(n),
      salt_(n),
      parent_(n + 1),
      part_(n + 1),
      occurrences_(n + 1),
      left_variables_(n),
      left_clauses_(clauses.size()),
      unvisited_(clauses.size()),
      group_sizes_(n + 1) {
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
    table->index(n);
    if (!shown) return;
    hidden_.assign(n / 32 + 1, UINT32_MAX);
    for (Variable v : *shown) {
        if (v == 0 || v > n) throw std::invalid_argument("a shown variable is out of range");
        hidden_[v / 32] &= ~(1u << v % 32);
    }
}

bool Space::has_shown(const Component &component) const {
    const auto &words = component.variables.words;
    return !projects() ||
           std::any_of(words.begin(), words.end(), [&](auto word) { return word.bits & ~hidden_[word.position]; });
}

const IndexSet &Space::shown(const IndexSet &set) {
    if (!projects()) return set;
    shown_.words.clear();
    for (auto [position, bits] : set.words)
        if (bits & ~hidden_[position]) shown_.words.push_back({position, bits & ~hidden_[position]});
    return shown_;
}

bool Space::is_model(const Component &component, const Literals &literals) {
    for (Literal l : literals) state_[l] = satisfied;
    const bool holds = all_satisfied(component);
    for (Literal l : literals) state_[l] = absent;
    effort += literals.size();
    return holds;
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

// Keeps the clauses that are not satisfied, unites the open variables of each, and counts their occurrences.
// False if a clause has no literal left.
bool Space::connect(const Component &component) {
    const ClauseTable &table = *component.table;
    const uint8_t *const state = &state_[0];
    const size_t room = std::min<size_t>(32 * component.clauses.words.size(), table.size());
    if (kept_.size() < room) kept_.resize(room);
    Kept *kept = kept_.data();
    bool sound = true;
    unions_ = 0;
    component.clauses.each([&](uint32_t id) {
        const auto clause = table[id];
        unsigned states = 0;
        for (Literal l : clause) states |= state[l];
        if (states & satisfied) return;
        sound &= states != absent;
        Variable root = 0;
        uint64_t content = 0;
        for (Literal l : clause) {
            if (!state[l]) continue;
            root = root ? unite(root, variable(l)) : find(variable(l));
            content += salt_[l];
            occurrences_[variable(l)]++;
        }
        *kept++ = {id, root, content};
    });
    kept_size_ = size_t(kept - kept_.data());
    return sound;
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

// Gives each variable and each kept clause to its part. A piece's root is its least variable, so it comes first.
void Space::collect(const Component &component, Split &out) {
    component.variables.each([&](Variable v) {
        if (state_[Literal(v)] != open) return;
        state_[Literal(v)] = state_[-Literal(v)] = absent;
        const Variable root = parent_[v] = parent_[parent_[v]];
        if (root == v) {
            if (!occurrences_[v] && part_[v] == unconstrained) return out.free.append(v);
            part_[v] = add_part(component, out);
        }
        add_variable(out.parts[part_[v] = part_[root]], v);
    });
    // Neighbours are mostly in one word of one part, and such a run is put together in registers.
    for (const Kept *kept = kept_.data(), *const end = kept + kept_size_; kept != end;) {
        const uint32_t part = part_[kept->first];
        IndexSet::Word word{kept->clause / 32, 0};
        Key key;
        for (; kept != end && kept->clause / 32 == word.position && part_[kept->first] == part; kept++) {
            word.bits |= 1u << kept->clause % 32;
            key += clause_key(kept->clause, kept->content);
        }
        out.parts[part].clauses.append(word);
        out.parts[part].key += key;
    }
}

uint32_t Space::add_part(const Component &parent, Split &out) {
    Component &part = out.parts.emplace_back();
    if (!spare_.empty()) {
        part = std::move(spare_.back());
        spare_.pop_back();
    }
    part.table = parent.table;
    part.connected = part.counted = true;
    return uint32_t(out.parts.size() - 1);
}

// Keeps the room in the vectors of a split's old parts.
void Space::recycle(Split &old) {
    for (Component &part : old.parts) {
        if (spare_.size() == most_spare) break;
        part.variables.words.clear();
        part.clauses.words.clear();
        part.seeds.clear();
        part.key = {};
        part.content = 0;
        spare_.push_back(std::move(part));
    }
    old.parts.clear();
    old.free.words.clear();
}

// A long clause is peeled a literal at a time, so each step must not read the others. False if it is satisfied.
bool Space::shorten(const Component &component, const Literals &literals, Split &out) {
    const uint32_t id = component.clauses.first();
    const auto clause = (*component.table)[id];
    uint64_t before = component.content;
    if (!before)
        each_clause(component, [&](Span<const Literal> left) {
            for (Literal l : left) before += salt_[l];
        });
    uint64_t after = before;
    Key key = component.key;
    for (Literal l : literals) {
        const auto is_before = [](Literal a, Literal b) { return variable(a) < variable(b); };
        if (*std::lower_bound(clause.begin(), clause.end(), l, is_before) == l) return false;
        after -= salt_[-l];
        key -= variable_key(variable(l));
    }
    key -= clause_key(id, before);
    key += clause_key(id, after);
    Component &part = out.parts[add_part(component, out)];
    part.variables = component.variables.without(literals);
    part.clauses = component.clauses;
    part.key = key;
    part.content = after;
    part.counted = false;
    effort += part.variables.words.size();
    return true;
}

void Space::split(const Component &component, const Literals &literals, Split &out, Ties *ties) {
    recycle(out);
    if (ties && ties->seeds.empty()) ties = nullptr;
    if (!ties && is_long_clause(component) && literals.size() < long_clause && shorten(component, literals, out))
        return;
    if (is_local(component, literals)) {
        const bool is_large = component.variables.words.size() + component.clauses.words.size() > most_flooded;
        if (is_large ? split_locally(component, literals, out, ties) : split_by_flood(component, literals, out, ties))
            return;
    }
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
        occurrences_[v] = 0;
        size++;
    });
    for (Literal l : literals) {
        state_[l] = satisfied;
        state_[-l] = absent;
    }
    const bool sound = connect(component);
    effort += size + kept_size_;
    for (Literal l : literals) state_[l] = absent;
    if (!sound) {
        mark(component.variables, absent);
        throw std::logic_error("the literals falsify a clause");
    }
    tied_.clear();
    if (ties && size - literals.size() - unions_ > 1) tie(*ties);  // one piece holds all ties as it is
    if (!ties) return collect(component, out);
    for (Variable seed : ties->seeds) part_[find(seed)] = wanted;
    collect(component, out);
    ties->owners.clear();
    for (Variable seed : ties->seeds) ties->owners.push_back(part_[seed]);
    for (Variable piece : tied_) {
        std::vector<Variable> &seeds = out.parts[part_[piece]].seeds;
        if (seeds.empty()) seeds.push_back(parent_[piece]);
        seeds.push_back(piece);
        out.parts[part_[piece]].connected = false;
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
