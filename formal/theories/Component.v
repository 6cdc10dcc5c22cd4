(** * Components, and claims about their counts

    A component lists its shown variables only. Whatever else its clauses mention is hidden.

    Lemmas hold in the models of the whole formula, here [world], and need not hold in a component by itself. They may
    be used on a component that is _faithful_: each of its models is, on the shown variables, one of the world's. A
    component is faithful if the parts beside it have models. That is not known yet when it is counted, so an upper
    bound holds under a _guard_. A lower bound always holds. *)

From MicePlus Require Export Count Hints.

Record component := Component { vars : list variable; body : list clause }.

Definition faithful (world : assignment -> Prop) (p : path) (c : component) : Prop :=
  forall m, models m (body c) -> exists M, world M /\ respects M p /\ models M (body c) /\ agree (vars c) m M.

(** If [witnessed], there is a model. *)
Record claim {R : Type} := Claim { lower : R; upper : R; witnessed : bool }.
Arguments claim : clear implicits.

Section Claims.
  Context {R} {A : arithmetic R}.

  Definition exactly (k : R) : claim R := Claim R k k true.
  Definition nothing : claim R := Claim R zero zero false.
  Definition either (a b : claim R) := Claim R (lower a + lower b) (upper a + upper b) (witnessed a || witnessed b).
  Definition both (a b : claim R) := Claim R (lower a * lower b) (upper a * upper b) (witnessed a && witnessed b).
  Definition scale (k : R) (a : claim R) := Claim R (k * lower a) (k * upper a) (witnessed a).

  Context {Ord : ordered R} (w : literal -> R) {W : weights w}.
  Add Ring semiring : laws.

  Definition size (c : component) : R := count w (vars c) (body c).

  Record bounds (guard : Prop) (c : component) (a : claim R) : Prop := {
    lower_nonneg : nonneg (lower a);
    upper_nonneg : nonneg (upper a);
    lower_holds : lower a <= size c;
    witness_holds : witnessed a = true -> satisfiable (body c);
    upper_holds : guard -> size c <= upper a }.

  Lemma bounds_guard (G G' : Prop) c a : (G' -> G) -> bounds G c a -> bounds G' c a.
  Proof. intros ? []. split; auto. Qed.

  Lemma bounds_same G c d a : Permutation (vars c) (vars d) -> (forall m, models m (body c) <-> models m (body d)) ->
    bounds G c a -> bounds G d a.
  Proof.
    intros P E []. assert (S : size d = size c).
    { unfold size. rewrite (count_perm w _ _ P). symmetry. now apply count_iff. }
    split; rewrite ?S; auto. intros [m ?%E]%witness_holds0. now exists m.
  Qed.

  (** An upper bound may assume that there is a model. *)
  Lemma bounds_assuming (G : Prop) c a : bounds (G /\ satisfiable (body c)) c a -> bounds G c a.
  Proof.
    intros []. split; auto. intro. destruct (satisfiable_dec (body c)); [auto|].
    unfold size. rewrite count_unsat by assumption. now apply zero_below.
  Qed.

  Lemma bounds_nothing (G : Prop) c : (G -> ~ satisfiable (body c)) -> bounds G c nothing.
  Proof.
    intro N. split; cbn; auto; [now apply zero_below, count_nonneg|easy|].
    intro. apply below_eq, count_unsat. auto.
  Qed.

  Lemma bounds_free G vs : NoDup vs -> bounds G (Component vs []) (exactly (weight_of_all w vs)).
  Proof.
    intro. split; unfold size; cbn [vars body lower upper exactly]; rewrite ?count_free;
      auto using weight_of_all_nonneg.
    now exists (fun _ => true).
  Qed.

  Definition assuming (l : literal) (c : component) : component := Component (vars c) ([l] :: body c).

  Lemma bounds_either G c l a b : In (var l) (vars c) ->
    bounds G (assuming (neg l) c) a -> bounds G (assuming l c) b -> bounds G c (either a b).
  Proof.
    intros I [] []. assert (S : size c = size (assuming (neg l) c) + size (assuming l c)).
    { unfold size. rewrite (count_cases w (var l)) at 1 by assumption. destruct l as [v []]; unfold neg; cbn; ring. }
    split; cbn [either lower upper witnessed]; rewrite ?S; auto using below_plus.
    intros [[m []%models_unit]%witness_holds0|[m []%models_unit]%witness_holds1]%orb_true_iff; now exists m.
  Qed.

  (** At most all assignments are models, and at least the witness. *)
  Lemma bounds_unknown G c : NoDup (vars c) -> bounds G c (Claim R zero (weight_of_all w (vars c)) false).
  Proof.
    intro. split; cbn [lower upper witnessed]; auto using weight_of_all_nonneg;
      [now apply zero_below, count_nonneg|easy|].
    intros _. rewrite <- count_free by assumption. now apply count_covers, covers_implies.
  Qed.

  Lemma bounds_witness G c m : NoDup (vars c) -> models m (body c) ->
    bounds G c (Claim R (weight_of w (vars c) m) (weight_of_all w (vars c)) true).
  Proof.
    intros []%(bounds_unknown G) ?. split; cbn [lower upper witnessed] in *; auto using weight_of_nonneg.
    - now apply count_witness.
    - now exists m.
  Qed.

  Variable world : assignment -> Prop.

  (** What must hold of a component before it is counted. *)
  Definition ready (guard : Prop) (p : path) (c : component) : Prop := NoDup (vars c) /\ (guard -> faithful world p c).

  (** To count [c], count [d] and multiply by [k]. *)
  Definition reduces (guard : Prop) (p : path) (c : component) (k : R) (d : component) : Prop :=
    ready guard p d /\ forall a, bounds guard d a -> bounds guard c (scale k a).

  Lemma ready_assuming G p c l :
    In (var l) (vars c) -> ready G p c -> ready G (assign p (var l) (sign l)) (assuming l c).
  Proof.
    intros I [N F]. split; [assumption|]. intros g m [Hl (M & ? & ? & ? & E)%(F g)]%models_unit.
    assert (holds M l) by (unfold holds in *; now rewrite <- E).
    exists M. cbn [assuming body vars]. rewrite models_unit. intuition. now apply respects_assign.
  Qed.

  (** The pattern of all reductions: [extend] makes a model of [c] from one of [d], and each of the world's models
      of [c] comes about in that way. *)
  Lemma reduction G p c k d gone (extend : assignment -> assignment) :
    ready G p c -> Permutation (vars c) (vars d ++ gone) ->
    (forall m, models m (body d) -> models (extend m) (body c)) ->
    (forall m, agree (vars d) m (extend m)) ->
    (forall m m', agree (vars d) m m' -> agree gone (extend m) (extend m')) ->
    (forall m, weight_of w gone (extend m) = k) ->
    (forall M, world M -> respects M p -> models M (body c) -> models M (body d) /\ agree gone M (extend M)) ->
    reduces G p c k d.
  Proof.
    intros [N F] P Model Keeps Defined Weight Onto. rewrite P in N. apply NoDup_app in N as (N & _).
    assert (Both : forall m m', agree (vars c) m m' -> agree (vars d) m m' /\ agree gone m m').
    { intros m m' E. split; intros v ?; apply E; rewrite P; auto using in_or_app. }
    assert (K : nonneg k) by (rewrite <- (Weight (fun _ => true)); now apply weight_of_nonneg).
    split; [split; [assumption|]|intros a []; split; cbn [scale lower upper witnessed]; auto].
    - intros g m (M & ? & ? & ? & [E _]%Both)%Model%(F g). exists M. repeat split; auto; [now apply Onto|].
      intros v ?. rewrite <- E by assumption. now apply Keeps.
    - eapply below_trans; [apply below_scale; eassumption|]. unfold size. rewrite (count_perm w _ _ P).
      apply count_extension; eauto 6.
    - intros [m ?]%witness_holds0. exists (extend m). auto.
    - intro g. assert (Fixed : forall m, models m (body c) -> agree gone m (extend m)).
      { intros m (M & ? & ? & ? & [E1 E2]%Both)%(F g) v ?. rewrite E2, (Defined m M) by assumption. now apply Onto. }
      unfold size. rewrite (count_perm w _ _ P), (count_defined w k).
      + apply below_scale; [assumption|].
        eapply below_trans; [apply count_covers|now apply upper_holds0]; [assumption|].
        intros m (M & ? & ? & ? & []%Both)%(F g). exists M. split; [now apply Onto|assumption].
      + intros m m' ? ? ? v ?. rewrite (Fixed m), (Fixed m') by assumption. now apply Defined.
      + intros m ?. rewrite <- (Weight m). apply product_ext. intros v ?. now rewrite (Fixed m).
  Qed.
End Claims.

Arguments Claim {R}.
