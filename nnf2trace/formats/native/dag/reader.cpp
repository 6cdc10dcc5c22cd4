#include "dag/reader.hpp"

#include <algorithm>
#include <numeric>

namespace dag {

Reader::Reader(const std::string &format, const scan::Rules &rules, Fail fail)
    : scanner_(rules),
      fail_(std::move(fail)),
      statement_(format == "d4"    ? &Reader::d4
                 : format == "c2d" ? &Reader::c2d
                                   : &Reader::ccdd),
      has_arc_lines_(format == "d4") {}

int64_t Reader::feed(std::string_view block, int64_t first_line) {
    return scanner_.scan(block, first_line, [&](const scan::Row &row) {
        line_ = offset(size_t(row.line));
        if (const std::string_view rule = scanner_.names[row.rule]; rule != "comment") (this->*statement_)(rule, row);
    });
}

void Reader::d4(std::string_view rule, const scan::Row &row) {
    if (rule == "arc") {
        const int32_t parent = place(row.number(0));
        if (parent < 0 || nodes[parent].is_leaf || place(row.number(1)) < 0)
            doubtful_.emplace_back(children_.size(), line_);
        offset(children_.size());
        parents_.push_back(row.number(0));
        children_.push_back(row.number(1));
        literals_.insert(literals_.end(), row.list(2).begin(), row.list(2).end());
        return literal_ends_.push_back(offset(literals_.size()));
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
        own_.push_back(row.number(0));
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
            own_.push_back(high ? x : -x);
            return add_node(name, Kind::decomposed);
        }
        own_.insert(own_.end(), {-x, x});
        add_child(name, low);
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

// An equivalence is a decision whose children are opposite literals.
void Reader::add_equivalence(int32_t kernel, int32_t name) {
    const int32_t at = place(name);
    if (at < 0) fail_("late child", line_, name, kernel);
    if (nodes[at].kind != Kind::decision || nodes[at].is_leaf) fail_("equivalence", line_, kernel, name);
    const scan::Numbers if_false = own_literals(child(at, 0));
    const scan::Numbers if_true = own_literals(child(at, 1));
    if (if_false.size() != 1 || if_true.size() != 1 || *if_false.first != -*if_true.first)
        fail_("equivalence", line_, kernel, name);
    own_.insert(own_.end(), {*arc_literals(at, 1).first, *if_true.first});
}

void Reader::header(int64_t stated) {
    if (header_line) fail_("header", line_, header_line, 0);
    header_line = line_;
    stated_nodes = stated;
}

void Reader::add_node(int32_t name, Kind kind, bool is_leaf, bool flagged) {
    if (place(name) >= 0) fail_("defined", line_, name, nodes[place(name)].line);
    places_.add(name, nodes.size());
    nodes.push_back({name, line_, offset(own_.size()), kind, is_leaf, flagged});
    if (!has_arc_lines_) starts_.push_back(offset(children_.size()));
}

void Reader::add_child(int32_t parent, int32_t child) {
    if (place(child) < 0) fail_("late child", line_, child, parent);
    children_.push_back(place(child));
}

scan::Numbers Reader::kept_by(size_t at) const {
    return {own_.data() + (at ? nodes[at - 1].own_end : 0), own_.data() + nodes[at].own_end};
}

scan::Numbers Reader::own_literals(size_t at) const {
    return nodes[at].kind == Kind::decision ? scan::Numbers{} : kept_by(at);
}

scan::Numbers Reader::arc_literals(size_t at, uint32_t arc) const {
    if (!has_arc_lines_) {
        const scan::Numbers kept = kept_by(at);
        if (nodes[at].kind != Kind::decision || !kept.size()) return {};
        return {kept.first + arc, kept.first + arc + 1};
    }
    const uint32_t index = in_file(at, arc);
    const uint32_t end = literal_ends_[index];
    const uint32_t begin = (index ? literal_ends_[index - 1] : 0) + nodes[at].flagged;
    return {literals_.data() + std::min(begin, end), literals_.data() + end};
}

void Reader::sort_arcs() {
    for (auto [arc, line] : doubtful_) {
        const int32_t from = parents_[arc], to = children_[arc];
        if (place(from) < 0) fail_("no parent", line, from, to);
        if (place(to) < 0) fail_("no child", line, from, to);
        if (nodes[place(from)].is_leaf) fail_("leaf", line, from, to);
    }
    const std::vector<int32_t> parents = std::move(parents_);
    for (int32_t &child : children_) child = place(child);
    starts_.assign(nodes.size() + 2, 0);
    for (int32_t parent : parents) starts_[place(parent) + 2]++;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    by_parent_.resize(parents.size());
    for (size_t arc = 0; arc < parents.size(); arc++) by_parent_[starts_[place(parents[arc]) + 1]++] = uint32_t(arc);
}

std::vector<uint32_t> Reader::resolve() {
    if (has_arc_lines_) sort_arcs();
    std::vector<bool> has_parent(nodes.size());
    for (int32_t child : children_) has_parent[child] = true;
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
            state[at] = next < arcs_of(at) ? on_path : finished;
            if (state[at] == finished) {
                if (!turn) ordered.push_back(at);
                path.pop_back();
                continue;
            }
            const uint32_t below = child(at, next++);
            if (state[below] == on_path) fail_("cycle", nodes[below].line, nodes[below].name, 0);
            if (state[below] == fresh) path.emplace_back(below, 0);
        }
    }
    return ordered;
}

}  // namespace dag
