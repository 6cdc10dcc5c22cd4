// The lines of mice+ that come before the root branch.
#pragma once

#include <optional>

#include "search/basics.hpp"
#include "search/line_writer.hpp"

namespace preprocess {

using search::ByLiteral;
using search::Literal;
using search::Literals;
using search::normalize;
using search::Variable;
using search::variable;

using Number = uint32_t;  // of a clause or a lemma in the proof
using Numbers = std::vector<Number>;
using Write = std::function<void(std::string_view)>;

class Steps {
public:
    Steps(Variable variables, Write write) : variables_(Literal(variables)) {
        if (write) out_.emplace(std::move(write));
    }

    Number next = 1;

    bool wanted() const { return out_.has_value(); }
    Literal twin(Literal l) const { return l < 0 ? l - variables_ : l + variables_; }
    Literal link(Literal l) const { return std::abs(l) + 2 * variables_; }

    // A field is a number, or a list that gets its 0.
    template <class... Fields>
    void line(std::string_view kind, const Fields &...fields) {
        if (!out_) return;
        if (kind == "ra" || kind == "re") lemmas_.clear();
        out_->line(kind, fields...);
    }

    template <class... Fields>
    Number numbered(std::string_view kind, const Fields &...fields) {
        line(kind, next, fields...);
        return next++;
    }

    template <class... Fields>
    Number lemma(std::string_view kind, const Fields &...fields) {
        lemmas_.push_back(next);
        return numbered(kind, fields...);
    }

    void finish() {
        if (!lemmas_.empty()) line("fl", std::exchange(lemmas_, {}));
        if (out_) out_->flush();
    }

private:
    const Literal variables_;
    std::optional<search::LineWriter> out_;
    Numbers lemmas_;  // those that are not forgotten
};

}  // namespace preprocess
