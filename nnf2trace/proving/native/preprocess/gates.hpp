// A gate of x is some of its clauses that have no model once x and -x are struck out. So they define x.
#pragma once

#include "preprocess/propagator.hpp"

namespace preprocess {

class Gates {
public:
    explicit Gates(Clauses &clauses) : clauses_(clauses), propagator_(clauses.variables, local_, clauses.work) {}

    Ids gate;  // what `find` found

    // With `of_shown`, the gate's other variables are shown.
    bool find(Literal x, bool of_shown, size_t most_conflicts);
    // States the lemma that lets x be hidden or shown.
    Number definition();
    // Erases a clause with x or -x that is not of the gate. `resolvent` gives the number of a clause that subsumes
    // its resolvent with a clause of the gate, or 0 if that is a tautology.
    void erase(Id, const std::function<Number(Id)> &resolvent);

private:
    Clauses &clauses_;
    Literal x_ = 0;
    Ids sources_;                // of the first local clauses
    std::vector<Clause> local_;  // the clauses without x, and then the lemmas of their refutation
    std::vector<Ids> hints_;     // by local clause
    Ids used_;                   // the local clauses that the refutation needs, in order
    Propagator propagator_;

    Id descend();
    bool refute(size_t most_conflicts);
    Numbers hints(Id lemma) const;
};

}  // namespace preprocess
