#include "dag/diagrams.hpp"

#include <algorithm>
#include <charconv>

namespace dag {

using core::Kind;

namespace {

// -1 unless the word is a number from 0 up.
int32_t natural(std::string_view word) {
    int32_t number = -1;
    const char *const end = word.data() + word.size();
    return std::from_chars(word.data(), end, number).ptr == end ? std::max(number, -1) : -1;
}

}  // namespace

void Flat::add_arc(int32_t child) {
    children.push_back(child);
    literal_starts.push_back(offset(literals.size()));
}

int32_t Flat::add_node(Kind kind, int32_t name, uint32_t line) {
    kinds.push_back(kind);
    names.push_back(name);
    lines.push_back(int32_t(line));
    arc_starts.push_back(offset(children.size()));
    own_starts.push_back(offset(own.size()));
    return offset(kinds.size() - 1);
}

SddReader::SddReader(const scan::Rules &rules, Fail fail) : scanner_(rules), fail_(std::move(fail)) {}

int64_t SddReader::feed(std::string_view block, int64_t first_line) {
    return scanner_.scan(block, first_line, [&](const scan::Row &row) { statement(scanner_.names[row.rule], row); });
}

void SddReader::statement(std::string_view rule, const scan::Row &row) {
    const uint32_t line = offset(size_t(row.line));
    if (rule == "comment") return;
    if (rule == "header") {
        if (header_line) fail_("header", line, header_line, 0);
        header_line = line;
        stated_nodes = row.number(0);
        return;
    }
    const int32_t name = row.number(0);
    if (places_[name] >= 0) fail_("defined", line, name, nodes_[places_[name]].line);
    if (rule == "decomposition") {
        const scan::Numbers members = row.list(3);
        if (2 * size_t(row.number(2)) != members.size()) fail_("elements", line, row.number(2), members.size());
        for (int32_t member : members) {
            members_.push_back(places_[member]);
            if (members_.back() < 0) fail_("late child", line, member, name);
        }
    }
    const Kind kind = rule == "decomposition" || rule == "false" ? Kind::decision : Kind::decomposed;
    places_.add(name, nodes_.size());
    nodes_.push_back({name, rule == "literal" ? row.number(2) : 0, line, offset(members_.size()), kind});
}

Flat SddReader::flatten() const {
    std::vector<bool> reached(size());
    reached.at(size() - 1) = true;
    for (size_t place = size(); place--;)
        for (uint32_t at = members_begin(place); reached[place] && at < nodes_[place].members_end; at++)
            reached[members_[at]] = true;
    Flat flat;
    std::vector<int32_t> positions(size());
    for (size_t place = 0; place < size(); place++) {
        if (!reached[place]) continue;
        const Node &node = nodes_[place];
        const size_t first_element = flat.kinds.size();
        for (uint32_t at = members_begin(place); at < node.members_end; at += 2) {
            flat.add_arc(positions[members_[at]]);
            flat.add_arc(positions[members_[at + 1]]);
            flat.add_node(Kind::decomposed, -1 - int32_t(at / 2), node.line);
        }
        for (size_t element = first_element; element < flat.kinds.size(); element++) flat.add_arc(int32_t(element));
        if (node.literal) flat.own.push_back(node.literal);
        positions[place] = flat.add_node(node.kind, node.name, node.line);
    }
    return flat;
}

BddReader::BddReader(const scan::Rules &rules, Fail fail, std::vector<int32_t> variables)
    : infos(variables.size()), scanner_(rules), fail_(std::move(fail)), variables_(std::move(variables)) {}

int64_t BddReader::feed(std::string_view block, int64_t first_line) {
    return scanner_.scan(block, first_line, [&](const scan::Row &row) {
        const std::string_view rule = scanner_.names[row.rule];
        if (rule == "remark" || rule == "empty_remark") return;
        if (end_line) fail_("ended", row.line, end_line, 0);
        if (rule == "node") return add(row);
        if (rule != "end") fail_("no node", row.line, 0, 0);
        end_line = row.line;
    });
}

void BddReader::add(const scan::Row &row) {
    const uint32_t line = offset(size_t(row.line));
    const int32_t name = row.number(0);
    const std::string_view word = row.text(1);
    const scan::Numbers numbers = row.list(2);
    if (numbers.size() != 2 && numbers.size() != 3) fail_("fields", line, numbers.size() + 2, 0);
    if (places_[name] >= 0) fail_("defined", line, name, nodes_[places_[name]].line);
    const bool has_info = numbers.size() == 3;
    const int32_t index = has_info ? numbers.first[0] : natural(word);
    const int32_t high = numbers.last[-2], low = numbers.last[-1];
    if (!high && !low) {
        // CUDD has the value in place of the index, and OxiDD a letter.
        const int32_t value = has_info || (word != "T" && word != "F") ? index : word == "T";
        if (value != 0 && value != 1) fail_(word == "E" || word == "B" ? "zdd" : "constant", line, name, 0);
        nodes_.push_back({name, 0, line, {uint32_t(value), 0}});
    } else {
        if (size_t(index) >= variables_.size()) fail_("index", line, name, variables_.size());
        if (Info &info = infos[index]; has_info && !info.second)
            info = {std::string(word), line};
        else if (has_info && info.first != word)
            fail_("info", line, index, info.second);
        nodes_.push_back({name, variables_[index], line, {side(low, name, line), side(high, name, line)}});
    }
    places_.add(name, nodes_.size() - 1);
}

uint32_t BddReader::side(int32_t child, int32_t parent, uint32_t line) const {
    if (!has(child)) fail_("late child", line, std::abs(child), parent);
    return 2 * uint32_t(places_[std::abs(child)]) + (child < 0);
}

Flat BddReader::flatten(int32_t root) const {
    std::vector<bool> reached(2 * size());
    reached[side(root, root, 0)] = true;
    for (size_t at = reached.size(); at--;)
        if (reached[at] && nodes_[at / 2].variable)
            for (uint32_t child : nodes_[at / 2].sides) reached[child ^ at % 2] = true;
    Flat flat;
    std::vector<int32_t> positions(reached.size());
    for (size_t at = 0; at < reached.size(); at++) {
        if (!reached[at]) continue;
        const Node &node = nodes_[at / 2];
        const bool is_negated = at % 2;
        for (int side = 0; node.variable && side < 2; side++) {
            flat.literals.push_back(side ? node.variable : -node.variable);
            flat.add_arc(positions[node.sides[side] ^ is_negated]);
        }
        const bool is_true = !node.variable && node.sides[0] != is_negated;
        positions[at] =
            flat.add_node(is_true ? Kind::decomposed : Kind::decision, is_negated ? -node.name : node.name, node.line);
    }
    return flat;
}

}  // namespace dag
