#include "check/pieces.hpp"

#include "check/clause_set.hpp"

namespace check {

Pieces::Pieces(int32_t variables, Referee &referee)
    : variables_(variables), variable_words_(word_of(variables) + 1), referee_(referee), literals_(variables) {}

NodeSet Pieces::enter_root(Lists clauses) {
    spans_.resize(size_t(variable_words_) * width);
    variable_frontier_.words.resize(variable_words_ + 1);
    NodeSet whole;
    for (uint32_t word = 0; word < variable_words_; word++) {
        const Bits in_range = word + 1 < variable_words_ ? ~Bits(0) : bit_of(variables_) * 2 - 1;
        whole.append(word, word ? in_range : in_range & ~bit_of(0));
    }
    add_table(std::move(clauses));
    link_variables(variables(whole));
    append_table(whole);
    return whole;
}

NodeSet Pieces::enter_core(const NodeSet &component, const std::unordered_map<int32_t, int32_t> &replacement) {
    component.each_word([&](uint32_t word, Bits bits) { marked_[word] = bits; });
    List changed;
    for (const auto &[replaced, _] : replacement) {
        marked_[word_of(replaced)] &= ~bit_of(replaced);
        const Span span = spans_[size_t(std::abs(replaced))];
        for (uint32_t e = span.begin; e < span.end; e++) {
            const Edge &edge = edges_[e];
            each_node(edge.word, edge.bits & marked_[edge.word], [&](int32_t node) { changed.push_back(node); });
            marked_[edge.word] &= ~edge.bits;
        }
    }
    std::sort(changed.begin(), changed.end());
    Lists clauses;
    List literals, variables;
    for (int32_t node : changed) {
        literals.clear();
        for (int32_t l : clause(node)) {
            const auto found = is_marked(l) ? replacement.end() : replacement.find(l);
            if (found != replacement.end()) l = found->second;
            if (is_marked(l)) literals.push_back(l);
        }
        make_set(literals);
        if (contradiction(view(literals))) continue;
        clauses.add(view(literals));
        for (int32_t l : literals) variables.push_back(std::abs(l));
    }
    make_set(variables);

    add_table(std::move(clauses));
    for (int32_t v : variables) layers_.back().hidden.emplace_back(v, std::exchange(spans_[size_t(v)], {}));
    link_variables(variables);
    NodeSet whole;
    component.each_word([&](uint32_t word, Bits) { whole.append(word, std::exchange(marked_[word], 0)); });
    append_table(whole);
    return whole;
}

void Pieces::leave_root() { release(layers_, edges_, spans_, left_, reached_, marked_, these_, those_); }

void Pieces::leave_core() {
    for (const auto &[v, span] : layers_.back().hidden) spans_[size_t(v)] = span;
    spans_.resize(size_t(layers_.back().table->first));
    edges_.resize(layers_.back().edges);
    layers_.pop_back();
}

const std::shared_ptr<Pieces::Table> &Pieces::table_at(uint32_t word) const {
    const auto has_begun = [&](const Layer &layer) { return word_of(layer.table->first) <= word; };
    return std::prev(std::partition_point(layers_.begin() + 1, layers_.end(), has_begun))->table;
}

// Makes nodes of the clauses, with edges to their variables.
void Pieces::add_table(Lists clauses) {
    if (spans_.size() + clauses.size() > INT32_MAX - width) throw std::bad_alloc();
    const auto table = std::make_shared<Table>();
    table->clauses = std::move(clauses);
    table->first = int32_t(spans_.size());
    if (!layers_.empty()) table->parent = layers_.back().table;
    layers_.push_back({table, edges_.size(), {}});
    for (size_t i = 0; i < table->clauses.size(); i++) {
        const uint32_t begin = edges_end();
        for (int32_t l : table->clauses[i]) {
            if (edges_.size() == begin || edges_.back().word != word_of(l)) edges_.push_back({0, 0, word_of(l)});
            edges_.back().bits |= bit_of(l);
        }
        spans_.push_back({begin, edges_end()});
        if ((edges_.size() - begin) % 2) edges_.push_back(edges_.back());
    }
    const size_t words = spans_.size() / width + 1;
    spans_.resize(words * width);
    for (std::vector<Bits> *array : {&left_, &reached_, &marked_}) array->resize(words);
    clause_frontier_.words.resize(words);
    referee_.spend(16 * table->clauses.numbers());
}

// Gives the variables edges to the last table's clauses, after those of their hidden edges that lead to marked ones.
void Pieces::link_variables(const List &variables) {
    const Layer &layer = layers_.back();
    const auto each_occurrence = [&](auto visit) {
        for (size_t i = 0; i < layer.table->clauses.size(); i++)
            for (int32_t l : layer.table->clauses[i])
                visit(spans_[size_t(std::abs(l))], l, layer.table->first + int32_t(i));
    };
    // For now a span is the last word with the variable, and the number of such words.
    each_occurrence([](Span &tally, int32_t, int32_t node) {
        tally.end += tally.begin != word_of(node);
        tally.begin = word_of(node);
    });
    for (size_t i = 0; i < variables.size(); i++) {
        const uint32_t begin = edges_end();
        const Span hidden = layer.hidden.empty() ? Span() : layer.hidden[i].second;
        for (uint32_t e = hidden.begin; e < hidden.end; e++)
            if (const Edge edge = edges_[e]; edge.bits & marked_[edge.word]) edges_.push_back(edge);
        const size_t added = std::exchange(spans_[size_t(variables[i])], {begin, edges_end()}).end;
        edges_.resize(begin + (edges_.size() - begin + added + 1) / 2 * 2);
    }
    each_occurrence([&](Span &span, int32_t l, int32_t node) {
        span.end += span.begin == span.end || edges_[span.end - 1].word != word_of(node);
        Edge &edge = edges_[span.end - 1];
        edge.word = word_of(node);
        edge.bits |= bit_of(node);
        edge.positive |= l > 0 ? bit_of(node) : 0;
    });
    for (int32_t v : variables)
        if (const Span span = spans_[size_t(v)]; (span.end - span.begin) % 2) edges_[span.end] = edges_[span.end - 1];
}

void Pieces::append_table(NodeSet &whole) const {
    const Table &table = *layers_.back().table;
    const int32_t end = table.first + int32_t(table.clauses.size());
    for (uint32_t word = word_of(table.first); word < word_of(end); word++) whole.append(word, ~Bits(0));
    whole.append(word_of(end), bit_of(end) - 1);
}

void Pieces::open(const NodeSet &component) {
    size_t words = 0;
    component.each_word([&](uint32_t word, Bits bits) {
        left_[word] |= bits;
        words++;
    });
    referee_.spend(words * width / 4);
}

void Pieces::assign(int32_t literal) {
    left_[word_of(literal)] &= ~bit_of(literal);
    const Span span = spans_[size_t(std::abs(literal))];
    for (const Edge *edge = edges_.data() + span.begin; edge != edges_.data() + span.end; edge++)
        left_[edge->word] &= ~edge->holding(literal);
    referee_.spend(span.end - span.begin);
}

// The clauses that are left.
List Pieces::holding(int32_t literal) const {
    List nodes;
    const Span span = spans_[size_t(std::abs(literal))];
    for (const Edge *edge = edges_.data() + span.begin; edge != edges_.data() + span.end; edge++)
        each_node(edge->word, edge->holding(literal) & left_[edge->word], [&](int32_t node) { nodes.push_back(node); });
    referee_.spend(span.end - span.begin + nodes.size());
    return nodes;
}

// Two clauses that are left cannot clash on an assigned variable, for one would be satisfied.
void Pieces::drop_blocked(int32_t pivot) {
    const List partners = holding(-pivot);
    for (int32_t node : holding(pivot)) {
        referee_.spend(clause(node).size());
        literals_.clear();
        for (int32_t l : clause(node))
            if (l != pivot) literals_.add(-l);
        const bool is_blocked = std::all_of(partners.begin(), partners.end(), [&](int32_t d) { return meets(d); });
        if (is_blocked) left_[word_of(node)] &= ~bit_of(node);
    }
}

// Whether the clause has one of `literals_`.
bool Pieces::meets(int32_t node) const {
    const Numbers literals = clause(node);
    referee_.spend(literals.size());
    return literals_.meets(literals);
}

void Pieces::seed(uint32_t word, Bits variables) {
    if (variables && !reached_[word]) variable_frontier_.words[variable_frontier_.size++] = word;
    reached_[word] |= variables;
}

// The checker's hot loop. It takes edges two at a time and has no branch on them, since none could be predicted.
void Pieces::follow(Frontier &from, Frontier &to) {
    Bits *const reached = reached_.data();
    const Edge *const edges = edges_.data();
    const Span *const spans = spans_.data();
    uint32_t *out = to.words.data();
    size_t work = 0;
    const auto reach = [&](const Edge &edge) {
        const uint32_t word = edge.word;
        const Bits before = reached[word];
        reached[word] = before | edge.bits;
        *out = word;
        out += before == 0;
    };
    for (size_t i = 0; i < from.size; i++) {
        const uint32_t word = from.words[i];
        const Bits found = std::exchange(reached[word], 0) & left_[word];
        if (!found) continue;
        if (!marked_[word]) marked_words_.push_back(word);
        marked_[word] |= found;
        left_[word] ^= found;
        each_node(word, found, [&](int32_t node) {
            const Span span = spans[node];
            work += span.end - span.begin;
            for (const Edge *edge = edges + span.begin; edge < edges + span.end; edge += 2) {
                reach(edge[0]);
                reach(edge[1]);
            }
        });
    }
    from.size = 0;
    to.size = size_t(out - to.words.data());
    referee_.spend(work + 16);
}

bool Pieces::has_clause_left(const NodeSet &component) const {
    bool found = false;
    component.each_word([&](uint32_t word, Bits bits) { found |= !is_variable(word) && (bits & left_[word]); });
    return found;
}

// Takes the variables that are reached, without following their edges.
void Pieces::mark_frontier() {
    for (; variable_frontier_.size; variable_frontier_.size--) {
        const uint32_t word = variable_frontier_.words[variable_frontier_.size - 1];
        const Bits found = std::exchange(reached_[word], 0) & left_[word];
        if (found && !marked_[word]) marked_words_.push_back(word);
        marked_[word] |= found;
        left_[word] ^= found;
    }
}

void Pieces::take(NodeSet &taken, const NodeSet &component) {
    constexpr size_t many_words = 32;  // as after a long clause
    while (variable_frontier_.size) {
        if (variable_frontier_.size > many_words && !has_clause_left(component)) {
            mark_frontier();
            break;
        }
        follow(variable_frontier_, clause_frontier_);
        follow(clause_frontier_, variable_frontier_);
    }
    std::sort(marked_words_.begin(), marked_words_.end());
    taken.clear();
    for (uint32_t word : marked_words_) taken.append(word, std::exchange(marked_[word], 0));
    marked_words_.clear();
}

// Whether one of the nodes has an edge to one in `others`.
bool Pieces::touches(uint32_t word, Bits nodes, const std::vector<Bits> &others) const {
    Bits found = 0;
    size_t work = 0;
    each_node(word, nodes, [&](int32_t node) {
        const Span span = spans_[size_t(node)];
        work += span.end - span.begin + 1;
        for (const Edge *edge = edges_.data() + span.begin; edge < edges_.data() + span.end; edge += 2)
            found |= (edge[0].bits & others[edge[0].word]) | (edge[1].bits & others[edge[1].word]);
    });
    referee_.spend(work);
    return found;
}

bool Pieces::take_again(const NodeSet &earlier, const NodeSet &component, bool is_last) {
    bool fits = true;
    earlier.each_word([&](uint32_t word, Bits bits) { fits &= !(bits & ~(left_[word] & component.at(word))); });
    if (!fits) return false;
    const auto move = [&] {
        earlier.each_word([&](uint32_t word, Bits bits) {
            left_[word] ^= bits;
            marked_[word] ^= bits;
        });
    };
    move();
    // No edge may lead out. That shows from either side, and beside the last part there are only free variables.
    if (is_last)
        component.each_word([&](uint32_t word, Bits bits) { fits &= !touches(word, bits & left_[word], marked_); });
    else
        earlier.each_word([&](uint32_t word, Bits bits) { fits &= !touches(word, bits, left_); });
    if (fits)
        earlier.each_word([&](uint32_t word, Bits) { marked_[word] = 0; });
    else
        move();
    return fits;
}

List Pieces::variables(const NodeSet &set) const {
    List nodes;
    set.each_word([&](uint32_t word, Bits bits) {
        if (is_variable(word)) each_node(word, bits, [&](int32_t node) { nodes.push_back(node); });
    });
    return nodes;
}

bool Pieces::satisfies(Numbers literals, const NodeSet &component) {
    literals_.clear();
    for (int32_t l : literals)
        if (std::abs(l) <= variables_) literals_.add(l);
    bool satisfied = true;
    component.each_word([&](uint32_t word, Bits bits) {
        if (!is_variable(word)) each_node(word, bits, [&](int32_t node) { satisfied &= meets(node); });
    });
    return satisfied;
}

// A component's clauses, but for the nodes that it shares with another, restricted to the variables in `literals_`.
void Pieces::restrict(const NodeSet &component, const Table *table, const NodeSet &other, const Table *others_table,
                      Lists &out) const {
    const auto go_out_to = [&](uint32_t word, const Table *&at) {
        for (; at && word_of(at->first) > word; at = at->parent.get()) referee_.spend(4);
    };
    out.clear();
    component.each_word_downwards([&](uint32_t word, Bits bits) {
        if (is_variable(word)) return;
        go_out_to(word, table);
        go_out_to(word, others_table);
        each_node(word, table == others_table ? bits & ~other.at(word) : bits, [&](int32_t node) {
            referee_.spend((*table)[node].size());
            out.add((*table)[node], [&](int32_t l) { return literals_.has(std::abs(l)); });
        });
    });
}

bool Pieces::same_variables(const NodeSet &here, const NodeSet &earlier) const {
    bool same = true;
    here.each_word([&](uint32_t word, Bits bits) { same &= !is_variable(word) || earlier.at(word) == bits; });
    earlier.each_word([&](uint32_t word, Bits bits) { same &= !is_variable(word) || here.at(word) == bits; });
    return same;
}

bool Pieces::same_clauses(const NodeSet &here, const NodeSet &earlier, const Table *its_table) {
    literals_.clear();
    here.each_word([&](uint32_t word, Bits bits) {
        if (is_variable(word)) each_node(word, bits, [&](int32_t v) { literals_.add(v); });
    });
    const Table *const own_table = table(here).get();
    // Most often it is enough to compare the few nodes that they do not share.
    restrict(here, own_table, earlier, its_table, these_);
    restrict(earlier, its_table, here, own_table, those_);
    if (same_set(these_, those_, referee_)) return true;
    restrict(here, own_table, {}, nullptr, these_);
    restrict(earlier, its_table, {}, nullptr, those_);
    return same_set(these_, those_, referee_);
}

}  // namespace check
