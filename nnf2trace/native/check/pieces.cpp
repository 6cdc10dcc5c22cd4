#include "check/pieces.hpp"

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
    layers_.emplace_back();
    enter(variables(whole), std::move(clauses), whole);
    return whole;
}

NodeSet Pieces::enter_core(const NodeSet &component, const std::unordered_map<int32_t, int32_t> &replacement) {
    List variables = this->variables(component);
    literals_.assign(view(variables));
    for (const auto &[replaced, _] : replacement) literals_.remove(replaced);
    const auto is_kept = [&](int32_t l) { return literals_.has(std::abs(l)); };
    variables.erase(std::remove_if(variables.begin(), variables.end(), std::not_fn(is_kept)), variables.end());
    Lists clauses;
    List clause;
    for (int32_t node : this->clauses(component)) {
        referee_.spend((*table())[node].size());
        clause.clear();
        for (int32_t l : (*table())[node]) {
            if (const auto found = is_kept(l) ? replacement.end() : replacement.find(l); found != replacement.end())
                l = found->second;
            if (is_kept(l)) clause.push_back(l);
        }
        make_set(clause);
        if (!contradiction(view(clause))) clauses.add(view(clause));
    }

    Layer &layer = layers_.emplace_back();
    layer.edges = edges_.size();
    NodeSet whole;
    Bits bits = 0;
    for (size_t i = 0; i < variables.size(); i++) {
        const int32_t v = variables[i];
        layer.hidden.emplace_back(v, std::exchange(spans_[size_t(v)], {}));
        bits |= bit_of(v);
        if (i + 1 == variables.size() || word_of(variables[i + 1]) != word_of(v))
            whole.append(word_of(v), std::exchange(bits, 0));
    }
    enter(variables, std::move(clauses), whole);
    return whole;
}

void Pieces::leave_core() {
    for (const auto &[v, span] : layers_.back().hidden) spans_[size_t(v)] = span;
    spans_.resize(size_t(table()->first));
    edges_.resize(layers_.back().edges);
    layers_.pop_back();
}

// Makes nodes of the clauses, appends them to `whole`, and gives the variables their edges.
void Pieces::enter(const List &variables, Lists clauses, NodeSet &whole) {
    if (spans_.size() + clauses.size() > INT32_MAX - width || edges_.size() + 2 * clauses.numbers() > UINT32_MAX)
        throw std::bad_alloc();
    const int32_t first = int32_t(spans_.size());
    const int32_t end = first + int32_t(clauses.size());
    layers_.back().table = std::make_shared<Table>(Table{std::move(clauses), first});
    const Table &own = *table();
    const size_t words = word_of(end) + 1;
    spans_.resize(words * width);
    for (std::vector<Bits> *array : {&left_, &reached_, &marked_}) array->resize(words);
    clause_frontier_.words.resize(words);

    for (int32_t node = first; node < end; node++) {
        const uint32_t begin = uint32_t(edges_.size());
        for (int32_t l : own[node]) {
            if (edges_.size() == begin || edges_.back().word != word_of(l)) edges_.push_back({0, 0, word_of(l)});
            edges_.back().bits |= bit_of(l);
            Span &tally = spans_[size_t(std::abs(l))];  // for now the last word, and the number of words
            tally.end += std::exchange(tally.begin, word_of(node)) != word_of(node);
        }
        spans_[size_t(node)] = {begin, uint32_t(edges_.size())};
    }
    uint32_t next = uint32_t(edges_.size());
    for (int32_t v : variables) next += std::exchange(spans_[size_t(v)], {next, next}).end;
    edges_.resize(next);
    for (int32_t node = first; node < end; node++)
        for (int32_t l : own[node]) {
            Span &span = spans_[size_t(std::abs(l))];
            span.end += span.begin == span.end || edges_[span.end - 1].word != word_of(node);
            Edge &edge = edges_[span.end - 1];
            edge.word = word_of(node);
            edge.bits |= bit_of(node);
            edge.positive |= l > 0 ? bit_of(node) : 0;
        }
    for (uint32_t word = word_of(first); word < words; word++)
        whole.append(word, word + 1 < words ? ~Bits(0) : bit_of(end) - 1);
    referee_.spend(variables.size() + 4 * own.clauses.numbers());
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
        left_[edge->word] &= ~(literal > 0 ? edge->positive : edge->bits ^ edge->positive);
    referee_.spend(span.end - span.begin);
}

// The clauses that are left.
List Pieces::holding(int32_t literal) const {
    List nodes;
    const Span span = spans_[size_t(std::abs(literal))];
    for (const Edge *edge = edges_.data() + span.begin; edge != edges_.data() + span.end; edge++) {
        const Bits bits = literal > 0 ? edge->positive : edge->bits ^ edge->positive;
        each_node(edge->word, bits & left_[edge->word], [&](int32_t node) { nodes.push_back(node); });
    }
    referee_.spend(span.end - span.begin + nodes.size());
    return nodes;
}

// Two clauses that are left cannot clash on an assigned variable, for one would be satisfied.
void Pieces::drop_blocked(int32_t pivot) {
    const Table &own = *table();
    const List partners = holding(-pivot);
    const auto clashes = [&](int32_t partner) {
        referee_.spend(own[partner].size());
        return literals_.meets(own[partner]);
    };
    for (int32_t node : holding(pivot)) {
        referee_.spend(own[node].size());
        literals_.clear();
        for (int32_t l : own[node])
            if (l != pivot) literals_.add(-l);
        if (std::all_of(partners.begin(), partners.end(), clashes)) left_[word_of(node)] &= ~bit_of(node);
    }
}

void Pieces::seed(uint32_t word, Bits variables) {
    const Bits found = left_[word] & variables;
    if (found && !reached_[word]) variable_frontier_.words[variable_frontier_.size++] = word;
    left_[word] ^= found;
    reached_[word] |= found;
}

// The checker's hot loop. It has no branch on what it finds, since none could be predicted.
void Pieces::follow(Frontier &from, Frontier &to) {
    Bits *const left = left_.data();
    Bits *const reached = reached_.data();
    const Edge *const edges = edges_.data();
    uint32_t *out = to.words.data();
    size_t work = 0;
    for (size_t i = 0; i < from.size; i++) {
        const uint32_t word = from.words[i];
        if (!marked_[word]) marked_words_.push_back(word);
        marked_[word] |= reached[word];
        each_node(word, std::exchange(reached[word], 0), [&](int32_t node) {
            const Span span = spans_[size_t(node)];
            work += span.end - span.begin;
            for (const Edge *edge = edges + span.begin; edge != edges + span.end; edge++) {
                const uint32_t next = edge->word;
                const Bits found = left[next] & edge->bits;
                left[next] ^= found;
                *out = next;
                out += (found != 0) & (reached[next] == 0);
                reached[next] |= found;
            }
        });
    }
    from.size = 0;
    to.size = size_t(out - to.words.data());
    referee_.spend(work);
}

void Pieces::take(NodeSet &taken) {
    while (variable_frontier_.size) {
        follow(variable_frontier_, clause_frontier_);
        follow(clause_frontier_, variable_frontier_);
    }
    std::sort(marked_words_.begin(), marked_words_.end());
    taken.clear();
    for (uint32_t word : marked_words_) taken.append(word, std::exchange(marked_[word], 0));
    marked_words_.clear();
}

List Pieces::variables(const NodeSet &set) const {
    List nodes;
    set.each_word([&](uint32_t word, Bits bits) {
        if (is_variable(word)) each_node(word, bits, [&](int32_t node) { nodes.push_back(node); });
    });
    return nodes;
}

List Pieces::clauses(const NodeSet &set) const {
    List nodes;
    set.each_word([&](uint32_t word, Bits bits) {
        if (!is_variable(word)) each_node(word, bits, [&](int32_t node) { nodes.push_back(node); });
    });
    return nodes;
}

bool Pieces::satisfies(Numbers literals, const NodeSet &component) {
    literals_.clear();
    for (int32_t l : literals)
        if (std::abs(l) <= variables_) literals_.add(l);
    const List nodes = clauses(component);
    return std::all_of(nodes.begin(), nodes.end(), [&](int32_t node) {
        referee_.spend((*table())[node].size());
        return literals_.meets((*table())[node]);
    });
}

// The clauses as a set, restricted to the variables in `literals_`.
std::vector<List> Pieces::contents(const Table &table, const List &nodes) {
    std::vector<List> all;
    for (int32_t node : nodes) {
        referee_.spend(16 + table[node].size());
        List &clause = all.emplace_back();
        for (int32_t l : table[node])
            if (literals_.has(std::abs(l))) clause.push_back(l);
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
}

bool Pieces::same_clauses(const NodeSet &here, const NodeSet &earlier, const Table &its_table) {
    literals_.assign(view(variables(here)));
    const List these = clauses(here);
    const List those = clauses(earlier);
    if (table().get() == &its_table) {  // most often it is enough to compare the few that they do not share
        List only_these, only_those;
        std::set_difference(these.begin(), these.end(), those.begin(), those.end(), std::back_inserter(only_these));
        std::set_difference(those.begin(), those.end(), these.begin(), these.end(), std::back_inserter(only_those));
        if (contents(its_table, only_these) == contents(its_table, only_those)) return true;
    }
    return contents(*table(), these) == contents(its_table, those);
}

}  // namespace check
