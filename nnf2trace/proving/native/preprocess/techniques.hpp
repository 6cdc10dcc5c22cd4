// Each of these goes on while the clauses are `working`, and leaves them settled.
#pragma once

#include "preprocess/oracle.hpp"

namespace preprocess {

// Replaces a literal by another wherever two binary clauses say that they are equal.
void substitute(Clauses &);
// Assumes each variable both ways, for units and equivalences.
void probe(Clauses &);
// Asks an oracle that has a model for the literals that hold in all, and with `pairs` for those that are equal in all.
// A question may take so many conflicts, and each finding raises the limit on work by the reward.
// So does the work on literals that stay undecided, up to `patience`: its lemmas may yet decide the others.
void sweep(Clauses &, Oracle &, bool pairs, int64_t conflicts, uint64_t reward, uint64_t patience);
// Erases and strengthens clauses by those from `first` on.
void subsume(Clauses &, Id first);
// Shortens clauses by propagation. With `erase`, it also erases those that the others imply by it.
void vivify(Clauses &, bool erase);
// Erases the clauses that are blocked on a hidden literal.
void erase_blocked(Clauses &);

}  // namespace preprocess
