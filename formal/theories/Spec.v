(** * What is counted

    This page and the statements in Theorems.v are all the Coq that a reader has to believe. *)

From Coq Require Import Uint63 List Bool.
Import ListNotations.

(** A variable is a number. A literal is a variable with the value that makes the literal true. *)
Notation variable := int.
Record literal := Literal { var : variable; sign : bool }.
Notation clause := (list literal).

(** A formula is a conjunction of clauses, and the variables to count over.
    Plain counting shows every variable, whether it occurs in a clause or not. *)
Record formula := Formula { clauses : list clause; shown : list variable }.

(** The other variables of the clauses are hidden. *)
Definition hidden (f : formula) : list variable :=
  let is_shown v := existsb (Uint63.eqb v) (shown f) in
  nodup Uint63.eqs (filter (fun v => negb (is_shown v)) (map var (concat (clauses f)))).

(** An assignment is the list of the literals that it makes true. These are all that the variables have. *)
Fixpoint assignments (vs : list variable) : list (list literal) :=
  match vs with
  | [] => [[]]
  | v :: others =>
      map (cons (Literal v false)) (assignments others) ++ map (cons (Literal v true)) (assignments others)
  end.

Definition same (a b : literal) : bool := Uint63.eqb (var a) (var b) && Bool.eqb (sign a) (sign b).

(** Each clause has a literal that the assignment makes true. *)
Definition satisfies (a : list literal) (f : formula) : bool :=
  forallb (fun c => existsb (fun l => existsb (same l) a) c) (clauses f).

(** Some assignment to the hidden variables completes [a] to a model. *)
Definition extends (a : list literal) (f : formula) : bool :=
  existsb (fun h => satisfies (a ++ h) f) (assignments (hidden f)).

(** The models, projected on the shown variables. *)
Definition solutions (f : formula) : list (list literal) :=
  filter (fun a => extends a f) (assignments (shown f)).

(** The count. *)
Definition model_count (f : formula) : nat := length (solutions f).

(** The weighted count: the sum, over the solutions, of the product of their literals' weights. *)
Definition weighted_count {R} (zero one : R) (plus times : R -> R -> R) (weight : literal -> R) (f : formula) : R :=
  fold_right plus zero (map (fun a => fold_right times one (map weight a)) (solutions f)).
