// Matches lines against the statements of a grammar in grammars/. Shared by the readers and the checker.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace scan {

constexpr int64_t max_number = 2147483647;  // core/limits.py states these two
constexpr size_t max_digits = 4000000;

using Rules = std::vector<std::pair<std::string, std::vector<std::string>>>;

enum class Symbol { keyword, number, list, label, count, word, text, comment };

struct Item {
    Symbol symbol;
    bool zero = false, negative = false;  // which numbers are allowed beside positive ones
    std::string keyword = {};
};

struct Numbers {
    const int32_t *first, *last;
    const int32_t *begin() const { return first; }
    const int32_t *end() const { return last; }
    size_t size() const { return size_t(last - first); }
};

// A matched line, with a value for each item that is not a keyword.
struct Row {
    struct Value {
        Symbol symbol;
        size_t begin, end;  // in `pool`
        std::string_view text;
    };
    size_t rule = 0;
    int64_t line = 0;
    std::vector<Value> values;
    std::vector<int32_t> pool;

    int32_t number(size_t i) const { return pool[values[i].begin]; }
    Numbers list(size_t i) const { return {pool.data() + values[i].begin, pool.data() + values[i].end}; }
    std::string_view text(size_t i) const { return values[i].text; }
};

class Scanner {
public:
    explicit Scanner(const Rules &rules) {
        const std::map<std::string, Item> known = {{"POSITIVE", {Symbol::number}},
                                                   {"positives", {Symbol::list}},
                                                   {"NATURAL", {Symbol::number, true}},
                                                   {"naturals", {Symbol::list, true}},
                                                   {"LITERAL", {Symbol::number, false, true}},
                                                   {"literals", {Symbol::list, false, true}},
                                                   {"INTEGER", {Symbol::number, true, true}},
                                                   {"integers", {Symbol::list, true, true}},
                                                   {"LABEL", {Symbol::label, true}},
                                                   {"COUNT", {Symbol::count}},
                                                   {"WORD", {Symbol::word}},
                                                   {"TEXT", {Symbol::text}},
                                                   {"COMMENT", {Symbol::comment}}};
        for (const auto &[name, words] : rules) {
            names.push_back(name);
            statements_.emplace_back();
            for (const std::string &word : words)
                statements_.back().push_back(word[0] == '"'
                                                 ? Item{Symbol::keyword, false, false, word.substr(1, word.size() - 2)}
                                                 : known.at(word));
        }
        for (size_t byte = 0; byte < candidates_.size(); byte++)
            for (size_t rule = 0; rule < statements_.size(); rule++)
                if (may_start(statements_[rule].front(), char(byte))) candidates_[byte].push_back(rule);
    }

    std::vector<std::string> names;

    size_t rule(std::string_view name) const {
        for (size_t i = 0; i < names.size(); i++)
            if (names[i] == name) return i;
        throw std::invalid_argument("the grammar has no such rule");
    }

    // Calls `visit` on each row of a block of whole lines. Returns the first line that fits no rule, or 0.
    template <class Visit>
    int64_t scan(std::string_view block, int64_t line, Visit visit) const {
        if (!block.empty() && block.back() != '\n') throw std::invalid_argument("the last line does not end");
        Row row;
        for (const char *at = block.data(), *end = at + block.size(); at < end; line++) {
            const char *newline = static_cast<const char *>(std::memchr(at, '\n', size_t(end - at)));
            at = skip(at);
            if (at != newline) {
                // Room for every number of the line, so that the inner loop need not check.
                if (row.pool.size() <= size_t(newline - at) / 2) row.pool.resize(size_t(newline - at) / 2 + 1);
                if (!match_any(at, newline, row)) return line;
                row.line = line;
                visit(static_cast<const Row &>(row));
            }
            at = newline + 1;
        }
        return 0;
    }

private:
    std::vector<std::vector<Item>> statements_;
    std::array<std::vector<size_t>, 256> candidates_;  // the rules that a line may fit, by its first byte

    static bool may_start(const Item &item, char c) {
        switch (item.symbol) {
            case Symbol::keyword:
                return c == item.keyword[0];
            case Symbol::comment:
                return c == 'c';
            case Symbol::number:
            case Symbol::label:
            case Symbol::count:
                return digit(c) || c == '-';
            default:
                return true;
        }
    }

    bool match_any(const char *at, const char *newline, Row &row) const {
        for (size_t rule : candidates_[uint8_t(*at)]) {
            row.rule = rule;
            if (match(statements_[rule], at, newline, row)) return true;
        }
        return false;
    }

    // The newline at the end of the line stops all the loops below.
    static bool blank(char c) { return c == ' ' || c == '\t' || (c >= '\v' && c <= '\r') || c == '\x1a'; }
    static bool ends_word(char c) { return blank(c) || c == '\n'; }
    static bool digit(char c) { return c >= '0' && c <= '9'; }
    static const char *skip(const char *at) {
        while (blank(*at)) at++;
        return at;
    }

    // The position after a number that the item allows, or null.
    static const char *number(const Item &item, const char *at, int32_t &out) {
        if (*at == '0') {
            out = 0;
            return item.zero ? at + 1 : nullptr;
        }
        const bool negative = *at == '-';
        at += negative;
        if ((negative && !item.negative) || !digit(*at) || *at == '0') return nullptr;
        const char *start = at;
        uint64_t value = 0;
        do value = value * 10 + uint64_t(*at++ - '0');
        while (digit(*at));
        if (at - start > 10 || value > uint64_t(max_number)) return nullptr;
        out = negative ? -int32_t(value) : int32_t(value);
        return at;
    }

    static const char *list(const Item &item, const char *at, int32_t *&out) {
        while (const char *next = number(item, at, *out)) {
            if (*next == ' ' && next[1] > ' ')
                at = next + 1;
            else if (ends_word(*next))
                at = skip(next);
            else
                break;
            out++;
        }
        return at;
    }

    static bool match(const std::vector<Item> &items, const char *at, const char *newline, Row &row) {
        row.values.clear();
        int32_t *const pool = row.pool.data();
        int32_t *out = pool;
        for (const Item &item : items) {
            const char *start = at;
            const size_t begin = size_t(out - pool);
            switch (item.symbol) {
                case Symbol::keyword:
                    for (char c : item.keyword)
                        if (*at++ != c) return false;
                    break;
                case Symbol::list:
                    at = list(item, at, out);
                    row.values.push_back({item.symbol, begin, size_t(out - pool), {}});
                    continue;
                case Symbol::number:
                case Symbol::label:
                    if (!(at = number(item, at, *out++))) return false;
                    if (item.symbol == Symbol::label && *at++ != ':') return false;
                    break;
                case Symbol::count:
                    while (digit(*at)) at++;
                    if (size_t(at - start) > (*start == '0' ? 1 : max_digits)) return false;
                    break;
                case Symbol::word:
                    while (!ends_word(*at)) at++;
                    break;
                case Symbol::comment:
                    if (*at != 'c') return false;
                    [[fallthrough]];
                case Symbol::text:
                    at = newline;
            }
            if (at == start || !ends_word(*at)) return false;
            if (item.symbol != Symbol::keyword)
                row.values.push_back({item.symbol, begin, size_t(out - pool), {start, size_t(at - start)}});
            at = skip(at);
        }
        return at == newline;
    }
};

}  // namespace scan
