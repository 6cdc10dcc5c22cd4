// The rules of mice+, applied line by line. checkers/plain/mice_plus.py is the readable twin.
#pragma once

#include <memory>

#include "check/assignment.hpp"
#include "check/packed.hpp"

namespace check {

class PlusChecker {
public:
    enum class Kind { empty, branch, decision, kernel, unknown, witnessed };  // as in checkers/gates.py
    struct Gate {
        Kind kind;
        int32_t size;
        bool has_model;  // whether its lower bound is above 0
    };

    PlusChecker(const scan::Rules &, Formula);

    Faults faults;
    std::vector<Gate> gates;
    Lists operands, literals;  // by gate
    std::tuple<int64_t, std::string, std::string> claim;
    std::atomic<bool> stopped{false};

    // Returns the line of a syntax error, or 0.
    int64_t feed(std::string_view block, int64_t first_line);
    void finish();

private:
    enum class Rule { header, lemma, branch, empty, decision, kernel, unknown, reuse, claim, comment };
    enum class Expected { header, branch, part, claim, end };

    // Each clause is restricted to the variables: its other literals are false on the path.
    struct Component {
        std::shared_ptr<const Lists> table;
        Packed variables, clauses;
    };
    struct Named {
        Component component;
        int32_t gate = -1;  // until it is closed
    };
    struct Piece {
        Packed variables, clauses;
        int32_t least;  // its least variable, or 0 once it is taken
    };
    // An open component, and its open branch.
    struct Frame {
        size_t name;
        Component subject;  // a kernel's core
        int32_t decision;   // 0 at the root and in a kernel
        List pairs, branches;
        int64_t line;
        size_t trail_size, first_inside, size;
        int32_t free;
        bool has_empty_clause;
        uint32_t stamp;
        std::vector<Piece> pieces;
        List parts;
    };
    // Where a variable is: in which open branch, and in which of its pieces.
    struct Place {
        uint32_t stamp = 0;
        int32_t piece = 0;
    };

    const scan::Scanner scanner_;
    std::vector<Rule> rules_;
    const Formula formula_;
    Lists lemmas_;
    Assignment path_, hypothesis_;
    Expected expected_ = Expected::header;
    std::vector<Frame> frames_;
    std::vector<Named> named_{1};
    std::vector<std::pair<size_t, size_t>> retracted_;  // disjoint ranges of names, in order
    std::vector<Place> places_;
    uint32_t stamps_ = 0;  // one a branch, and add_gate keeps those below 2^31
    Marks marks_;
    List parent_, members_, scratch_, sorted_, ends_, taken_;
    std::vector<std::pair<int32_t, int32_t>> kept_;
    const scan::Row *row_ = nullptr;

    bool require(bool holds, const char *condition, const std::string &witness = {});
    bool require(bool holds, const char *condition, int64_t witness) {
        return holds || require(false, condition, std::to_string(witness));
    }
    const char *wanted() const;
    int32_t clauses() const { return formula_.size() + int32_t(lemmas_.size()); }
    Numbers clause(int32_t id);
    int32_t add_gate(Kind, int32_t size, bool has_model, Numbers operands, Numbers literals);

    void step(const scan::Row &);
    void header();
    void lemma();
    void branch(Rule);
    void part(Rule);
    void reuse();
    void unknown(size_t name, Numbers witness);
    Component core(const Component &, Numbers pairs, Numbers reasons);
    void close_branch(int32_t gate);
    void close_finished();

    void split(Frame &);
    bool is_left(int32_t variable) const;
    Component take(Numbers seeds);
    std::vector<List> contents(const Lists &, Numbers ids) const;
    bool same_clauses(const Component &, const Component &);
};

}  // namespace check
