(** * Splitting a component

    The checker does not look for connected pieces. It is told which variables to cut off the component, and
    tests that no clause is cut. *)

From MicePlus Require Export Component.

Definition mentions (c : component) (v : variable) : Prop :=
  In v (vars c) \/ exists d l, In d (body c) /\ In l d /\ var l = v.

Definition apart (a b : component) : Prop := forall v, mentions a v -> ~ mentions b v.

(** [c] consists of [a] and [b]. *)
Definition consists (c a b : component) : Prop :=
  Permutation (vars c) (vars a ++ vars b) /\ Permutation (body c) (body a ++ body b).

Definition void : component := Component [] [].
Definition union (a b : component) : component := Component (append (vars a) (vars b)) (append (body a) (body b)).

Lemma consists_union a b : consists (union a b) a b.
Proof. split; apply append_perm. Qed.

Lemma consists_mentions c a b : consists c a b -> forall v, mentions c v <-> mentions a v \/ mentions b v.
Proof.
  intros [V B] v. unfold mentions. rewrite V, in_app_iff. setoid_rewrite (In_perm _ _ B). setoid_rewrite in_app_iff.
  firstorder.
Qed.

Lemma consists_models c a b : consists c a b -> forall m, models m (body c) <-> models m (body a) /\ models m (body b).
Proof. intros [_ B] m. rewrite <- models_app. unfold models. now setoid_rewrite (In_perm _ _ B). Qed.

Definition splits (c a b : component) : Prop := consists c a b /\ apart a b.

Lemma splits_comm c a b : splits c a b -> splits c b a.
Proof. intros [[V B] H]. split; [split; now rewrite Permutation_app_comm|]. intros v ? ?. now apply (H v). Qed.

Lemma mix a b : apart a b -> forall x y, models x (body a) -> models y (body b) ->
  exists m, models m (body a) /\ models m (body b) /\ agree (vars a) x m /\ agree (vars b) y m.
Proof.
  intros H x y X Y. set (support := vars a ++ map var (concat (body a))).
  assert (S : forall v, member v support = true <-> mentions a v).
  { intro v. unfold support, mentions. rewrite member_In, in_app_iff, in_map_iff. setoid_rewrite in_concat.
    firstorder. }
  set (m v := if member v support then x v else y v).
  assert (L : forall v, mentions a v -> x v = m v) by (unfold m; now intros v ->%S).
  assert (R : forall v, mentions b v -> y v = m v).
  { intros v ?. unfold m. destruct (member v support) eqn:E; [|reflexivity]. now apply S, H in E. }
  exists m. repeat split.
  - intros d I. destruct (X d I) as (l & ? & ?). exists l. unfold holds. rewrite <- L; [auto|right; eauto].
  - intros d I. destruct (Y d I) as (l & ? & ?). exists l. unfold holds. rewrite <- R; [auto|right; eauto].
  - intros v ?. apply L. now left.
  - intros v ?. apply R. now left.
Qed.

(** ** Cutting *)

Section Cutting.
  Variable side : variable -> bool.

  Fixpoint all_on (s : bool) (c : clause) : bool :=
    match c with [] => true | l :: c => (if side (var l) then s else negb s) && all_on s c end.

  Lemma all_on_spec s c : all_on s c = true -> forall l, In l c -> side (var l) = s.
  Proof.
    induction c as [|k c IH]; cbn; [easy|]. intros [E ?]%andb_true_iff l [<-|]; [|auto]. now destruct (side (var k)), s.
  Qed.

  Definition side_of (c : clause) : bool := match c with [] => false | l :: _ => side (var l) end.

  Definition cut (c : component) : option (component * component) :=
    let (vs, us) := separate side (vars c) in
    let (cs, ds) := separate side_of (body c) in
    require forallb (all_on true) cs && forallb (all_on false) ds in
    Some (Component vs cs, Component us ds).

  (** The same where all clauses are on the true side, so that they need no copy. The other variables are free. *)
  Definition release (c : component) : option (component * list variable) :=
    require forallb (all_on true) (body c) in
    let (vs, free) := separate side (vars c) in Some (Component vs (body c), free).

  Lemma sides_apart vs cs us ds : (forall v, In v vs -> side v = true) -> (forall v, In v us -> side v = false) ->
    forallb (all_on true) cs = true -> forallb (all_on false) ds = true -> apart (Component vs cs) (Component us ds).
  Proof.
    rewrite !forallb_forall. intros V U C D v A B.
    assert (side v = true) by (destruct A as [|(d & l & ? & ? & <-)]; eauto using all_on_spec).
    assert (side v = false) by (destruct B as [|(d & l & ? & ? & <-)]; eauto using all_on_spec). congruence.
  Qed.

  Lemma cut_splits c a b : cut c = Some (a, b) -> splits c a b.
  Proof.
    unfold cut. intro. accepted. apply separate_spec in Heqp as (? & ? & ?), Heqp0 as (? & _).
    split; [now split|now apply sides_apart].
  Qed.

  Lemma release_splits c a free : release c = Some (a, free) -> splits c a (Component free []).
  Proof.
    unfold release. intro. accepted. apply separate_spec in Heqp as (? & ? & ?).
    split; [split; cbn; now rewrite ?app_nil_r|now apply sides_apart].
  Qed.
End Cutting.

(** A side that is given by the list of the other's variables. Any side is sound, so nothing is proved of this. *)
Definition mark (scratch : path) (vs : list variable) : path := fold_left (fun p v => assign p v true) vs scratch.
Definition unmarked (marks : path) (v : variable) : bool := negb (is_set marks v).

(** ** Many pieces

    They are the leaves of a tree, and are taken by labels: those below [limit] are on the left. The variables in
    [right] go to the right. The recursion is as deep as the tree, which the maker of the plan keeps balanced. *)

Inductive plan := Whole | Cut (limit : int) (right : list variable) (low high : plan).
Inductive pieces := Piece (c : component) | Fork (limit : int) (low high : pieces).

Fixpoint divide (scratch : path) (how : plan) (c : component) : option pieces :=
  match how with
  | Whole => Some (Piece c)
  | Cut limit vs l r =>
      let? (a, b) := cut (unmarked (mark scratch vs)) c in
      let? l := divide scratch l a in let? r := divide scratch r b in Some (Fork limit l r)
  end.

Fixpoint gather (t : pieces) : component :=
  match t with Piece c => c | Fork _ l r => union (gather l) (gather r) end.

Fixpoint take (label : int) (t : pieces) : component * pieces :=
  match t with
  | Piece c => (c, Piece void)
  | Fork limit l r => if Uint63.ltb label limit then let (c, l) := take label l in (c, Fork limit l r)
                      else let (c, r) := take label r in (c, Fork limit l r)
  end.

Fixpoint take_all (labels : list int) (taken : component) (t : pieces) : component * pieces :=
  match labels with
  | [] => (taken, t)
  | label :: labels => let (c, t) := take label t in take_all labels (union c taken) t
  end.

(** The pieces make up [c], and no two share a variable. *)
Fixpoint partition_of (t : pieces) (c : component) : Prop :=
  match t with
  | Piece d => consists c d void
  | Fork _ l r => exists a b, splits c a b /\ partition_of l a /\ partition_of r b
  end.

Lemma consists_void c : consists c c void.
Proof. split; cbn; now rewrite app_nil_r. Qed.

Lemma splits_void c d : consists c d void -> splits c d void.
Proof. split; [assumption|]. intros v _ [[]|(? & ? & [] & _)]. Qed.

Lemma splits_assoc c ab a b d : splits c ab d -> splits ab a b -> splits c a (union b d) /\ splits (union b d) b d.
Proof.
  intros [[V B] H] [C K]. pose proof (consists_mentions _ _ _ C) as M.
  pose proof (consists_mentions _ _ _ (consists_union b d)) as U. destruct C as [V' B'].
  split; (split; [|intro v; specialize (H v); specialize (K v); rewrite ?U; rewrite M in H; tauto]).
  - split; cbn; now rewrite append_perm, app_assoc, ?V, ?B, ?V', ?B'.
  - apply consists_union.
Qed.

Lemma divide_partition scratch how : forall c t, divide scratch how c = Some t -> partition_of t c.
Proof.
  induction how as [|limit vs l IHl r IHr]; cbn [divide]; intros c t E; accepted; [apply consists_void|].
  apply cut_splits in Heqo. cbn [partition_of]. eauto 7.
Qed.

Lemma gather_partition t : forall c, partition_of t c -> consists c (gather t) void.
Proof.
  induction t as [|? l IHl r IHr]; cbn; [auto|]. intros c (a & b & [[V B] _] & [Va Ba]%IHl & [Vb Bb]%IHr).
  split; cbn in *; now rewrite append_perm, ?V, ?B, ?Va, ?Ba, ?Vb, ?Bb, !app_nil_r.
Qed.

Lemma take_partition label t : forall c a t', partition_of t c -> take label t = (a, t') ->
  exists b, splits c a b /\ partition_of t' b.
Proof.
  induction t as [d|limit l IHl r IHr]; cbn [take partition_of]; intros c a t'.
  - intros ? [= <- <-]. exists void. split; [now apply splits_void|apply consists_void].
  - intros (x & y & S & L & R).
    destruct (Uint63.ltb label limit); [destruct (take label l)|destruct (take label r)]; intros [= <- <-].
    + destruct (IHl _ _ _ L eq_refl) as (b & S' & ?). destruct (splits_assoc _ _ _ _ _ S S'). cbn. eauto 7.
    + destruct (IHr _ _ _ R eq_refl) as (b & S' & ?).
      destruct (splits_assoc _ _ _ _ _ (splits_comm _ _ _ S) S') as [? ?%splits_comm]. cbn. eauto 7.
Qed.

Lemma take_all_partition c labels a t' : forall taken t rest, splits c taken rest -> partition_of t rest ->
  take_all labels taken t = (a, t') -> exists b, splits c a b /\ partition_of t' b.
Proof.
  induction labels as [|label labels IH]; cbn; intros taken t rest S P; [intros [= <- <-]; eauto|].
  destruct (take label t) eqn:T. destruct (take_partition _ _ _ _ _ P T) as (b & S' & ?).
  destruct (splits_assoc _ _ _ _ _ (splits_comm _ _ _ S) (splits_comm _ _ _ S')) as [?%splits_comm _]. eauto.
Qed.

(** ** The join *)

Lemma splits_satisfiable c a b : splits c a b -> satisfiable (body c) <-> satisfiable (body a) /\ satisfiable (body b).
Proof.
  intros [C P]. unfold satisfiable. setoid_rewrite (consists_models _ _ _ C). split; [firstorder|].
  intros [[x X] [y Y]]. destruct (mix a b P x y X Y) as (m & ?). exists m. tauto.
Qed.

Section Join.
  Context {R} `{ordered R} (w : literal -> R) {W : weights w}.

  Lemma bounds_both G c a b x y : splits c a b -> bounds w G a x -> bounds w G b y -> bounds w G c (both x y).
  Proof.
    intros S [] []. assert (E : size w c = size w a * size w b).
    { destruct S as [C P]. unfold size. rewrite (count_perm w _ _ (proj1 C)), <- count_product by now apply mix.
      apply count_iff. intro. now rewrite models_app, (consists_models _ _ _ C). }
    split; cbn [both lower upper witnessed]; rewrite ?E; auto using below_times.
    - intros []%andb_true_iff. apply (splits_satisfiable _ _ _ S). auto.
    - intro. apply below_times; auto; now apply count_nonneg.
  Qed.

  Lemma ready_split world (G : Prop) p c a b :
    splits c a b -> (G -> satisfiable (body b)) -> ready world G p c -> ready world G p a.
  Proof.
    intros [C P] Sat [N F]. rewrite (proj1 C) in N. split; [now apply NoDup_app in N|].
    intros g x X. destruct (Sat g) as [y Y]. destruct (mix a b P x y X Y) as (m & ? & ? & E & _).
    destruct (F g m) as (M & ? & ? & []%(consists_models _ _ _ C) & E'); [now apply (consists_models _ _ _ C)|].
    exists M. repeat split; auto. intros v ?. rewrite E, E'; auto. rewrite (proj1 C). auto using in_or_app.
  Qed.
End Join.
