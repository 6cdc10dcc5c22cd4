(** * The numbers in which the checker counts

    They are a commutative semiring, ordered by any set of "non-negative" elements that has 0 and 1 and is closed under
    sums and products. The checker does not know the order, so one run gives a theorem for each such set. *)

From Coq Require Export Ring.
From MicePlus Require Export Lists.

Class arithmetic (R : Type) := { zero : R; one : R; plus : R -> R -> R; times : R -> R -> R; equal : R -> R -> bool }.

Declare Scope ring_scope.
Open Scope ring_scope.
Infix "+" := plus : ring_scope.
Infix "*" := times : ring_scope.

Class ordered (R : Type) {A : arithmetic R} := {
  laws : semi_ring_theory zero one plus times eq;
  equal_eq : forall x y, equal x y = true -> x = y;
  nonneg : R -> Prop;
  nonneg_zero : nonneg zero;
  nonneg_one : nonneg one;
  nonneg_plus : forall x y, nonneg x -> nonneg y -> nonneg (x + y);
  nonneg_times : forall x y, nonneg x -> nonneg y -> nonneg (x * y) }.

#[export] Hint Resolve nonneg_zero nonneg_one nonneg_plus nonneg_times : core.

Definition below {R} `{ordered R} (x y : R) : Prop := exists d, nonneg d /\ y = x + d.
Infix "<=" := below : ring_scope.

Definition product {R X} `{arithmetic R} (f : X -> R) (xs : list X) : R := fold_left (fun k x => k * f x) xs one.

Section Order.
  Context {R} `{ordered R}.
  Add Ring semiring : laws.

  Lemma below_eq x y : x = y -> x <= y.
  Proof. intros ->. exists zero. split; [auto|ring]. Qed.

  Lemma below_refl x : x <= x.
  Proof. now apply below_eq. Qed.

  Lemma below_trans x y z : x <= y -> y <= z -> x <= z.
  Proof. intros (d & ? & ->) (e & ? & ->). exists (d + e). split; [auto|ring]. Qed.

  Lemma zero_below x : nonneg x -> zero <= x.
  Proof. exists x. split; [auto|ring]. Qed.

  Lemma below_plus a b c d : a <= b -> c <= d -> a + c <= b + d.
  Proof. intros (x & ? & ->) (y & ? & ->). exists (x + y). split; [auto|ring]. Qed.

  Lemma below_times a b c d : nonneg a -> nonneg c -> a <= b -> c <= d -> a * c <= b * d.
  Proof. intros ? ? (x & ? & ->) (y & ? & ->). exists (a * y + x * c + x * y). split; [auto|ring]. Qed.

  Lemma below_scale k a b : nonneg k -> a <= b -> k * a <= k * b.
  Proof. intros ? (x & ? & ->). exists (k * x). split; [auto|ring]. Qed.

  Lemma product_cons {X} (f : X -> R) x xs : product f (x :: xs) = f x * product f xs.
  Proof.
    assert (E : forall k, fold_left (fun k x => k * f x) xs k = k * product f xs).
    { unfold product. induction xs as [|y xs IH]; intro k; cbn; [ring|]. rewrite IH, (IH (one * _)). ring. }
    unfold product at 1. cbn. rewrite E. ring.
  Qed.

  Lemma product_nonneg {X} (f : X -> R) xs : (forall x, nonneg (f x)) -> nonneg (product f xs).
  Proof. intro. induction xs; [apply nonneg_one|]. rewrite product_cons. auto. Qed.

  Lemma product_ext {X} (f g : X -> R) xs : (forall x, In x xs -> f x = g x) -> product f xs = product g xs.
  Proof. induction xs; intro E; [reflexivity|]. rewrite !product_cons. f_equal; auto with datatypes. Qed.
End Order.

#[export] Hint Resolve below_refl : core.
