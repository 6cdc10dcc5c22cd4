#include "dag/reader.hpp"

#include <algorithm>
#include <numeric>

namespace dag {

Reader::Reader(const std::string &format, const scan::Rules &rules, Fail fail)
    : scanner_(rules),
      fail_(std::move(fail)),
      statement_(format == "d4"    ? &Reader::d4
                 : format == "c2d" ? &Reader::c2d
                                   : &Reader::ccdd) {}

int64_t Reader::feed(std::string_view block, int64_t first_line) {
    return scanner_.scan(block, first_line, [&](const scan::Row &row) {
        line_ = offset(size_t(row.line));
        if (const std::string_view rule = scanner_.names[row.rule]; rule != "comment") (this->*statement_)(rule, row);
    });
}

void Reader::d4(std::string_view rule, const scan::Row &row) {
    if (rule == "arc") {
        const int32_t parent = place(row.number(0));
        if (parent < 0 || nodes[parent].is_leaf || place(row.number(1)) < 0) doubtful_.emplace_back(arcs.size(), line_);
        literals.insert(literals.end(), row.list(2).begin(), row.list(2).end());
        return add_arc(row.number(0), row.number(1));
    }
    const bool is_leaf = rule == "true" || rule == "false";
    const Kind kind = rule == "disjunction" || rule == "false" ? Kind::decision : Kind::decomposed;
    add_node(row.number(0), kind, is_leaf, !is_leaf && row.list(1).size());
}

void Reader::c2d(std::string_view rule, const scan::Row &row) {
    const int32_t name = int32_t(nodes.size());
    if (rule == "header") {
        variables = row.number(2);
        return header(row.number(0));
    }
    if (rule == "literal") {
        own.push_back(row.number(0));
        return add_node(name, Kind::decomposed);
    }
    const bool decides = rule == "disjunction";
    const scan::Numbers children = row.list(1 + decides);
    if (size_t(row.number(decides)) != children.size()) fail_("children", line_, row.number(decides), children.size());
    for (int32_t child : children) add_child(name, child);
    add_node(name, decides ? Kind::decision : Kind::decomposed);
}

void Reader::ccdd(std::string_view rule, const scan::Row &row) {
    if (rule == "header") return header(row.number(0));
    if (rule == "maximum") {
        variables = row.number(0);
        return;
    }
    if (rule == "order") {
        for (int64_t x : row.list(0)) variables = std::max(variables, x);
        return;
    }
    const int32_t name = row.number(0);
    if (rule == "true" || rule == "false") {
        only_literals &= name < 2;
        return add_node(name, rule == "true" ? Kind::decomposed : Kind::decision, true);
    }
    if (rule == "decision") {
        const int32_t x = row.number(1);
        const int32_t low = row.number(2);
        const int32_t high = row.number(3);
        const auto is_constant = [&](int32_t leaf, Kind kind) {
            return place(leaf) >= 0 && nodes[place(leaf)].is_leaf && nodes[place(leaf)].kind == kind;
        };
        variables = std::max<int64_t>(variables, x);
        if (name / 2 == x && high == name % 2 && low == 1 - high && is_constant(0, Kind::decision) &&
            is_constant(1, Kind::decomposed)) {
            own.push_back(high ? x : -x);
            return add_node(name, Kind::decomposed);
        }
        literals.push_back(-x);
        add_child(name, low);
        literals.push_back(x);
        add_child(name, high);
        add_node(name, Kind::decision);
    } else if (rule == "kernelized") {
        for (int32_t child : row.list(2)) add_equivalence(name, child);
        add_child(name, row.number(1));
        add_node(name, Kind::kernelized);
    } else {
        for (int32_t child : row.list(1)) add_child(name, child);
        add_node(name, Kind::decomposed);
    }
    only_literals = false;
}

// An equivalence is a decision whose children are opposite literals. A CCDD's arcs are in their parents' order.
void Reader::add_equivalence(int32_t kernel, int32_t child) {
    const int32_t at = place(child);
    if (at < 0) fail_("late child", line_, child, kernel);
    if (nodes[at].kind != Kind::decision || nodes[at].is_leaf) fail_("equivalence", line_, kernel, child);
    const auto low = std::partition_point(arcs.begin(), arcs.end(), [&](Arc arc) { return place(arc.parent) < at; });
    const scan::Numbers if_false = own_literals(place(low[0].child));
    const scan::Numbers if_true = own_literals(place(low[1].child));
    if (if_false.size() != 1 || if_true.size() != 1 || *if_false.first != -*if_true.first)
        fail_("equivalence", line_, kernel, child);
    own.insert(own.end(), {literals[low[0].literals_end], *if_true.first});
}

void Reader::header(int64_t stated) {
    if (header_line) fail_("header", line_, header_line, 0);
    header_line = line_;
    stated_nodes = stated;
}

void Reader::add_node(int32_t name, Kind kind, bool is_leaf, bool flagged) {
    if (place(name) >= 0) fail_("defined", line_, name, nodes[place(name)].line);
    places_.add(name, nodes.size());
    nodes.push_back({name, line_, offset(own.size()), kind, is_leaf, flagged});
}

void Reader::add_arc(int32_t parent, int32_t child) {
    offset(arcs.size());
    arcs.push_back({parent, child, offset(literals.size())});
}

void Reader::add_child(int32_t parent, int32_t child) {
    if (place(child) < 0) fail_("late child", line_, child, parent);
    add_arc(parent, child);
}

scan::Numbers Reader::own_literals(size_t at) const {
    return {own.data() + (at ? nodes[at - 1].own_end : 0), own.data() + nodes[at].own_end};
}

scan::Numbers Reader::arc_literals(size_t arc) const {
    const uint32_t end = arcs[arc].literals_end;
    const uint32_t begin = (arc ? arcs[arc - 1].literals_end : 0) + nodes[arcs[arc].parent].flagged;
    return {literals.data() + std::min(begin, end), literals.data() + end};
}

std::vector<uint32_t> Reader::resolve() {
    for (auto [index, line] : doubtful_) {
        const Arc &arc = arcs[index];
        if (place(arc.parent) < 0) fail_("no parent", line, arc.parent, arc.child);
        if (place(arc.child) < 0) fail_("no child", line, arc.parent, arc.child);
        if (nodes[place(arc.parent)].is_leaf) fail_("leaf", line, arc.parent, arc.child);
    }
    std::vector<bool> has_parent(nodes.size());
    starts_.assign(nodes.size() + 2, 0);
    for (Arc &arc : arcs) {
        arc.parent = place(arc.parent);
        arc.child = place(arc.child);
        has_parent[arc.child] = true;
        starts_[arc.parent + 2]++;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    by_parent_.resize(arcs.size() + 1);
    for (size_t arc = 0; arc < arcs.size(); arc++) by_parent_[starts_[arcs[arc].parent + 1]++] = int32_t(arc);
    std::vector<uint32_t> orphans;
    for (uint32_t at = 0; at < nodes.size(); at++)
        if (!has_parent[at]) orphans.push_back(at);
    return orphans;
}

std::vector<uint32_t> Reader::order(uint32_t root) {
    enum State : uint8_t { fresh, on_path, finished };
    std::vector<State> state(nodes.size(), fresh);
    std::vector<std::pair<uint32_t, uint32_t>> path;
    std::vector<uint32_t> ordered;
    // A cycle is a fault wherever it is, so the search goes on to what the root does not reach.
    for (size_t turn = 0; turn <= nodes.size(); turn++) {
        const uint32_t start = turn ? uint32_t(turn - 1) : root;
        if (state[start] == fresh) path.emplace_back(start, 0);
        while (!path.empty()) {
            auto &[at, next] = path.back();
            state[at] = next < arcs_of(at).size() ? on_path : finished;
            if (state[at] == finished) {
                if (!turn) ordered.push_back(at);
                path.pop_back();
                continue;
            }
            const int32_t child = arcs[arcs_of(at).first[next++]].child;
            if (state[child] == on_path) fail_("cycle", nodes[child].line, nodes[child].name, 0);
            if (state[child] == fresh) path.emplace_back(child, 0);
        }
    }
    return ordered;
}

}  // namespace dag
