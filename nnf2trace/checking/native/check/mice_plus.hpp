// The walk of a mice+ trace, line by line. checking/plain/mice_plus.py is the readable twin.
#pragma once

#include "check/gates.hpp"
#include "check/pieces.hpp"
#include "check/steps.hpp"

namespace check {

class PlusChecker {
public:
    // A line that bears on the weights, which Python keeps: its number, its rule, and one or two literals.
    using Reweighing = std::tuple<int64_t, const char *, int32_t, int32_t>;
    using Change = std::tuple<const char *, int32_t, List>;  // as in checking/verdict.py

    PlusChecker(const scan::Rules &, const Formula &, const std::optional<List> &shown, bool weighted, bool keeps_dag);

    Referee referee;
    Problem problem;
    int32_t version = 0;
    bool has_interval = false;
    bool is_relaxed = false;     // a pause comes just before it turns true
    bool shown_changed = false;  // before the first root branch
    std::tuple<int64_t, std::string, std::string> claim;
    // With `keeps_dag`, those before the first root branch, and if there are any, the clauses of that branch.
    std::vector<Change> changes;
    std::vector<List> left;
    // The caller takes these away in each pause.
    List program;
    std::vector<Reweighing> reweighings;

    // Returns the line of a syntax error, or 0.
    int64_t feed(std::string_view block, int64_t first_line);
    void finish();

private:
    enum class Place { header, branch, part, claim, end, step, relaxation, weakening, anywhere };
    struct Rule {
        const char *name;
        Place place;
        int32_t version;
        void (*apply)(PlusChecker &, const scan::Row &);
    };
    struct Closed {
        std::shared_ptr<const Pieces::Table> table;
        int32_t slot;  // of its value
        bool has_model;
        bool is_retracted;
    };
    // An open component.
    struct Frame {
        int32_t name = 0;
        NodeSet component, core;
        bool is_kernel = false;
        List pairs;
        int32_t decision = 0;
        int32_t branches = 0;    // that are still to end
        bool has_model = false;  // whether its lower bound is above 0
        // Its open branch.
        int64_t line = 0;
        size_t trail_size = 0;
        int32_t first_inside = 0;
        int32_t size = 0;
        int32_t parts = 0;
        bool parts_have_models = true;

        const NodeSet &subject() const { return is_kernel ? core : component; }
    };

    const scan::Scanner scanner_;
    std::vector<Rule> rules_;
    const int32_t clauses_;  // of the formula
    const bool weighted_, keeps_dag_;
    bool with_literals_;
    Place expected_ = Place::header;
    Assignment path_;
    Pieces pieces_;
    std::vector<Frame> frames_;
    int32_t names_ = 0;
    Numbered<Closed, uint8_t> closed_;
    List spare_slots_;
    std::vector<std::pair<int32_t, int32_t>> retracted_;  // disjoint ranges of names, in order
    NodeSet here_, earlier_;
    List free_;
    std::vector<uint8_t> bytes_;

    static std::vector<Rule> all_rules();
    const char *wanted() const;
    bool admits(Place) const;
    void step(const scan::Row &);
    void emit(Gate);
    void reweigh(int32_t first, int32_t second = 0);
    void record(int32_t literal, const List &others = {});
    void enter_root();
    bool is_left(int32_t literal) const;

    void header(int32_t stated_version, int32_t variables, int32_t clauses);
    void relaxation();
    Frame &open_branch();
    void empty(int32_t number);
    void branch(int32_t size, Numbers reasons, Numbers pivots);
    int32_t count_shown(uint32_t word, Bits variables);
    void end_join();
    void end_branch(bool has_model);

    void take(Numbers seeds, int32_t decision);
    Frame &open_part();
    void decision(int32_t literal, Numbers seeds);
    void kernel(Numbers seeds, Numbers pairs, Numbers reasons);
    std::unordered_map<int32_t, int32_t> replacements(Numbers pairs, Numbers reasons);
    void unknown(Numbers seeds, Numbers witness);
    void close_part(int32_t name, const NodeSet &component, bool has_model);
    void add_part(bool has_model);
    int32_t next_name();

    void reuse(int32_t name);
    void forget_parts(Numbers names);
    void retract(int32_t first);
    bool is_in_retracted_range(int32_t name) const;
};

}  // namespace check
