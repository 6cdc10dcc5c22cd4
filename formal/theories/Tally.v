(** * Counting and weighing at once

    A tally is a number of models and their weight. Call it non-negative if the number is, and if no models weigh
    nothing. Then a weight of any sign is non-negative as the tally of one model, and bounds whose numbers meet have
    the same weight. That is why an exact proof holds in any ring, ordered or not. *)

From Coq Require Export ZArith.
From MicePlus Require Export Checker.

(** What relates the operations of two rings relates the counts in them. It may depend on the variables counted. *)
Lemma counts_related {R S} (related : list variable -> R -> S -> Prop) r0 r1 rplus rtimes s0 s1 splus stimes w w' f :
  (forall vs, related vs r0 s0) -> related [] r1 s1 ->
  (forall vs a b x y, related vs a x -> related vs b y -> related vs (rplus a b) (splus x y)) ->
  (forall vs l a x, related vs a x -> related (var l :: vs) (rtimes (w l) a) (stimes (w' l) x)) ->
  related (shown f) (weighted_count r0 r1 rplus rtimes w f) (weighted_count s0 s1 splus stimes w' f).
Proof.
  intros Zero One Plus Times. unfold weighted_count.
  assert (H : forall a, In a (solutions f) -> map var a = shown f) by now intros a [?%In_assignments _]%filter_In.
  induction (solutions f) as [|a others IH]; cbn; [apply Zero|]. apply Plus; [|auto with datatypes].
  rewrite <- (H a) by now left. clear H IH. induction a; cbn; auto.
Qed.

(** Any semiring is ordered if all its elements count as non-negative. *)
Definition unordered {R} {A : arithmetic R} (L : semi_ring_theory zero one plus times (@eq R))
  (E : forall x y : R, equal x y = true -> x = y) : ordered R.
Proof. now refine {| laws := L; equal_eq := E; nonneg _ := True |}. Defined.

#[export] Instance integers : arithmetic Z :=
  { zero := 0%Z; one := 1%Z; plus := Z.add; times := Z.mul; equal := Z.eqb }.

Section Tally.
  Context {R} {A : arithmetic R}.

  #[export] Instance tallies : arithmetic (Z * R) := {
    zero := (0%Z, zero);
    one := (1%Z, one);
    plus := fun '(j, x) '(k, y) => (Z.add j k, x + y);
    times := fun '(j, x) '(k, y) => (Z.mul j k, x * y);
    equal := fun '(j, x) '(k, y) => Z.eqb j k && equal x y }.

  Definition tally (w : literal -> R) (l : literal) : Z * R := (1%Z, w l).

  Context {Ord : ordered R}.
  Add Ring semiring : laws.

  Definition ordered_tallies : ordered (Z * R).
  Proof.
    refine {| nonneg t := (0 <= fst t)%Z /\ (fst t = 0%Z -> snd t = zero) /\ nonneg (snd t) |}.
    - split; repeat intros [? ?]; cbn -[Z.add Z.mul]; f_equal; ring.
    - intros [] [] [->%Z.eqb_eq ->%equal_eq]%andb_true_iff. reflexivity.
    - cbn. auto with zarith.
    - cbn. repeat split; [lia|lia|auto].
    - intros [j x] [k y] (? & X & ?) (? & Y & ?). cbn in *. repeat split; [lia| |auto]. intro. rewrite X, Y by lia.
      ring.
    - intros [j x] [k y] (? & X & ?) (? & Y & ?). cbn in *. repeat split; [lia| |auto].
      intros [->%X| ->%Y]%Z.mul_eq_0; ring.
  Defined.

  Lemma count_tallies w f :
    weighted_count zero one plus times (tally w) f = (Z.of_nat (model_count f), weighted_count zero one plus times w f).
  Proof.
    unfold weighted_count, model_count. induction (solutions f) as [|a others IH]; [reflexivity|].
    cbn [map fold_right length]. rewrite IH, Nat2Z.inj_succ, <- Z.add_1_l.
    replace (fold_right times one (map (tally w) a)) with (1%Z, fold_right times one (map w a)); [reflexivity|].
    induction a as [|l a IHa]; [reflexivity|]. cbn [map fold_right]. now rewrite <- IHa.
  Qed.

  Theorem tally_sound f w size commands fewest lightest most heaviest : (forall l, nonneg (w l)) ->
    check f (tally w) size commands = Some ((fewest, lightest), (most, heaviest)) ->
    let weight := weighted_count zero one plus times w f in
    (fewest <= Z.of_nat (model_count f) <= most)%Z /\ (fewest = most -> lightest = weight /\ heaviest = weight) /\
    lightest <= weight /\ weight <= heaviest.
  Proof.
    intros W C. apply (@check_sound _ _ _ _ ordered_tallies) in C.
    - rewrite count_tallies in C. destruct C as [([j x] & (? & X & ?) & [= E1 E2]) ([k y] & (? & Y & ?) & [= E3 E4])].
      cbn in *. split; [lia|]. split; [|split; [now exists x|now exists y]].
      intro. rewrite E4, E2, X, Y by lia. split; ring.
    - intro l. cbn. repeat split; [lia|lia|auto].
  Qed.
End Tally.
