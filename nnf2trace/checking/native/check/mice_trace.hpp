// A standard MICE trace in memory, with its names resolved. Lines may come in any order.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "check/basics.hpp"

namespace check {

enum class Rule : uint8_t {
    header,
    clause,
    refutation,
    step,
    component,
    child,
    absence,
    model,
    join,
    extension,
    composition,
    comment
};
const char *name(Rule);

struct Line {
    int64_t line;
    const int32_t *numbers;  // two sets, and then the digits of a count
    uint32_t first_size, second_size;
    int32_t subject, object;  // the line's names: a component if it has one, and then any other
    uint32_t digits;
    Rule rule;

    Numbers first() const { return {numbers, numbers + first_size}; }
    Numbers second() const { return {numbers + first_size, numbers + first_size + second_size}; }
    std::string_view count() const { return {reinterpret_cast<const char *>(second().end()), digits}; }
    Fault fault(const char *condition, std::string witness, int32_t claim = no_claim) const {
        return {line, condition, name(rule), std::move(witness), claim};
    }
};

// Lines about each component, in one array.
struct Grouped {
    std::vector<const Line *> lines;
    std::vector<size_t> starts;
};

// Orders assumptions by their variables first, so that uniform claims stand together.
int compare_variables(Numbers a, Numbers b);
bool assumption_less(Numbers a, Numbers b);

class MiceTrace {
public:
    MiceTrace(const scan::Rules &, Formula);

    const Formula formula;
    std::vector<const Line *> components;  // first() are its variables, and second() its clauses
    Grouped claims, statements, children;  // a claim is known by its place in claims.lines
    std::unordered_map<int32_t, std::vector<Numbers>> refutations;
    int32_t largest_variable = 0;
    std::atomic<bool> stopped{false};

    void poll() const {
        if (stopped) throw Stopped();
    }

    // Several threads may parse at once. Returns the line of a syntax error, or 0.
    int64_t parse(std::string_view block, int64_t first_line);
    // After the last block: resolves names, and drops the lines that it reports.
    std::vector<Fault> link();

    // The component's place in `components`, or -1.
    int32_t component(int32_t name) const;
    // The claim on that component with exactly this assumption, or no_claim.
    int32_t claim(int32_t component, Numbers assumption) const;
    int32_t root() const;

private:
    struct Batch {
        std::vector<Line> lines;
        List numbers;
    };
    const scan::Scanner scanner_;
    std::vector<Rule> rules_;
    std::mutex mutex_;
    std::map<int64_t, Batch> batches_;
    std::vector<int32_t> dense_;
    std::unordered_map<int32_t, int32_t> sparse_;
    Faults faults_;

    template <class Visit>
    void each_line(Visit) const;
    bool defined(const Line &, bool holds, const char *what, int32_t name);
    bool in_range(const Line &, Numbers);
    void require_size(const Line &claim);
    void link_definitions();
    template <class Less>
    void group(const std::vector<const Line *> &, Grouped &, Less);
};

}  // namespace check
