(** * The shown variables and their weights, as the steps change them *)

From MicePlus Require Export Table Count.

Section Shown.
  Context {R} {A : arithmetic R}.

  (** The weights of the false and the true literal of each shown variable. *)
  Definition weighing := table (R * R).

  Definition is_shown (t : weighing) (v : variable) : bool := is_some (fetch v t).

  Definition weight_in (t : weighing) (l : literal) : R :=
    match fetch (var l) t with Some (no, yes) => if sign l then yes else no | None => one end.

  Definition weigh (w : literal -> R) (v : variable) (t : weighing) : weighing :=
    replace v (w (Literal v false), w (Literal v true)) t.

  (** Refuses a variable that is listed twice. *)
  Definition weigh_all (w : literal -> R) (vs : list variable) (size : int) : option weighing :=
    repeat_rule (fun t v => require negb (is_shown t v) in Some (weigh w v t)) vs (empty size).

  Lemma is_shown_weigh w v t u : is_shown (weigh w v t) u = Uint63.eqb u v || is_shown t u.
  Proof. unfold is_shown, weigh. rewrite fetch_replace. now destruct (Uint63.eqb u v). Qed.

  Lemma weight_in_weigh w v t l : weight_in (weigh w v t) l = if Uint63.eqb (var l) v then w l else weight_in t l.
  Proof.
    unfold weight_in, weigh. rewrite fetch_replace. destruct (eqb_reflect (var l) v) as [<-|]; [|reflexivity].
    now destruct l as [? []].
  Qed.

  Lemma is_shown_delete v t u : is_shown (delete v t) u = negb (Uint63.eqb u v) && is_shown t u.
  Proof. unfold is_shown. rewrite fetch_delete. now destruct (Uint63.eqb u v). Qed.

  Lemma weight_in_delete v t l : weight_in (delete v t) l = if Uint63.eqb (var l) v then one else weight_in t l.
  Proof. unfold weight_in. rewrite fetch_delete. now destruct (Uint63.eqb (var l) v). Qed.

  Definition lists (vs : list variable) (t : weighing) : Prop := NoDup vs /\ forall v, In v vs <-> is_shown t v = true.

  Lemma lists_weigh w v vs t : is_shown t v = false -> lists vs t -> lists (v :: vs) (weigh w v t).
  Proof.
    intros ? [N I]. split; [constructor; [rewrite I; congruence|assumption]|].
    intro u. rewrite is_shown_weigh, orb_true_iff, Uint63.eqb_spec, <- I. cbn. intuition.
  Qed.

  Lemma lists_delete v vs t : is_shown t v = true -> lists vs t ->
    exists us, Permutation vs (us ++ [v]) /\ lists us (delete v t) /\ ~ In v us.
  Proof.
    intros S [N I]. apply I, in_split in S as (a & b & ->). apply NoDup_remove in N as [N V]. exists (a ++ b).
    split; [now rewrite <- Permutation_middle, Permutation_cons_append|]. split; [split|]; auto.
    intro u. rewrite is_shown_delete, andb_true_iff, <- I, <- Permutation_middle. cbn [In].
    destruct (eqb_reflect u v) as [->|]; cbn; intuition congruence.
  Qed.

  Lemma weigh_all_spec w vs size t : weigh_all w vs size = Some t ->
    lists vs t /\ forall l, weight_in t l = if is_shown t (var l) then w l else one.
  Proof.
    unfold weigh_all. set (rule := fun (t : weighing) v => _).
    set (Agrees t := forall l, weight_in t l = if is_shown t (var l) then w l else one).
    enough (H : forall us s, lists us s -> Agrees s -> repeat_rule rule vs s = Some t ->
      lists (us ++ vs) t /\ Agrees t).
    { apply (H []); [split; [constructor|]|]; intro; unfold weight_in, is_shown; now rewrite fetch_empty. }
    induction vs as [|v vs IH]; cbn [repeat_rule]; intros us s L S E; [accepted; now rewrite app_nil_r|].
    unfold rule at 1 in E. destruct (is_shown s v) eqn:New; [easy|]. apply (IH (v :: us)) in E as [[N I] ?].
    - split; [split; [|intro]|assumption]; rewrite <- Permutation_middle; [exact N|apply I].
    - now apply lists_weigh.
    - intro l. rewrite weight_in_weigh, is_shown_weigh, S. now destruct (Uint63.eqb (var l) v).
  Qed.

  Context {Ord : ordered R}.
  Add Ring semiring : laws.

  (** [total] is [k] times the count of [cs] over the variables of [t], with its weights. *)
  Definition accounts (total k : R) (t : weighing) (cs : list clause) : Prop :=
    nonneg k /\ weights (weight_in t) /\ exists vs, lists vs t /\ total = k * count (weight_in t) vs cs.

  Definition alike (t : weighing) (m m' : assignment) : Prop := forall v, is_shown t v = true -> m v = m' v.

  Lemma accounts_clauses total k t cs ds :
    (forall m, models m cs -> exists m', models m' ds /\ alike t m m') ->
    (forall m, models m ds -> exists m', models m' cs /\ alike t m m') ->
    accounts total k t cs -> accounts total k t ds.
  Proof.
    intros F B (? & ? & vs & L & ->). do 2 (split; [assumption|]). exists vs. split; [assumption|]. f_equal.
    apply count_equiv; [intros m (m' & ? & E)%F|intros m (m' & ? & E)%B]; exists m'.
    all: split; [assumption|]; intros v ?; now apply E, L.
  Qed.

  (** Fewer clauses account for more. *)
  Lemma accounts_weaker total k t cs ds : incl ds cs -> accounts total k t cs ->
    exists more, total <= more /\ accounts more k t ds.
  Proof.
    intros I (? & ? & vs & L & ->). exists (k * count (weight_in t) vs ds). split; [|unfold accounts; eauto 6].
    apply below_scale, count_covers, covers_implies; [assumption..|]. intros m M c ?. auto.
  Qed.

  Lemma weights_delete v t : weights (weight_in t) -> weights (weight_in (delete v t)).
  Proof. intros W l. rewrite weight_in_delete. now destruct (Uint63.eqb _ _). Qed.

  Lemma weights_weigh w v t : weights w -> weights (weight_in t) -> weights (weight_in (weigh w v t)).
  Proof. intros ? W l. rewrite weight_in_weigh. now destruct (Uint63.eqb _ _). Qed.

  Lemma count_one_defined w k x vs cs :
    (forall m m', models m cs -> models m' cs -> agree vs m m' -> m x = m' x) ->
    (forall m, models m cs -> w (Literal x (m x)) = k) -> count w (vs ++ [x]) cs = k * count w vs cs.
  Proof.
    intros D K. apply count_defined; [intros m m' ? ? ? v [<-|[]]; auto|]. intros m <-%K. unfold weight_of, product.
    cbn. ring.
  Qed.

  (** The other shown variables define [x]. *)
  Definition defined (t : weighing) (cs : list clause) (x : variable) : Prop :=
    forall m m', models m cs -> models m' cs -> (forall v, is_shown t v = true -> v <> x -> m v = m' v) -> m x = m' x.

  Lemma accounts_hide total k t cs l : is_shown t (var l) = true -> defined t cs (var l) ->
    (forall m, models m cs -> weight_in t (Literal (var l) (m (var l))) = weight_in t l) ->
    accounts total k t cs -> accounts total (k * weight_in t l) (delete (var l) t) cs.
  Proof.
    intros S D K (? & W & vs & L & ->). destruct (lists_delete _ _ _ S L) as (us & P & L' & N).
    split; [auto|]. split; [now apply weights_delete|]. exists us. split; [assumption|].
    rewrite (count_perm _ _ _ P), (count_one_defined _ (weight_in t l)); [| |assumption].
    - rewrite (count_weights (weight_in (delete _ _)) (weight_in t)); [ring|].
      intros x ?. rewrite weight_in_delete. destruct (eqb_reflect (var x) (var l)); congruence.
    - intros m m' ? ? E. apply D; auto. intros v I%L ?. rewrite P in I. apply in_app_or in I as [|[|[]]]; auto.
      congruence.
  Qed.

  Lemma accounts_show total k t cs x : is_shown t x = false -> defined t cs x ->
    accounts total k t cs -> accounts total k (weigh (fun _ => one) x t) cs.
  Proof.
    intros S D (? & W & vs & L & ->). split; [assumption|]. split; [apply weights_weigh; [now intro|assumption]|].
    exists (x :: vs). split; [now apply lists_weigh|].
    rewrite (count_perm _ _ _ (Permutation_cons_append vs x)), (count_one_defined _ one).
    - rewrite (count_weights (weight_in (weigh _ _ _)) (weight_in t)); [ring|].
      intros l I%L. rewrite weight_in_weigh. destruct (eqb_reflect (var l) x); congruence.
    - intros m m' ? ? E. apply D; auto. intros v I%L _. auto.
    - intros m _. rewrite weight_in_weigh. cbn [var]. now rewrite Uint63.eqb_refl.
  Qed.

  (** [x] takes on the weights of [l], which is hidden. *)
  Definition fold_weights (x l : literal) (t : weighing) : weighing :=
    delete (var l)
      (weigh (fun y => weight_in t y * weight_in t (if Bool.eqb (sign y) (sign x) then l else neg l)) (var x) t).

  Lemma is_shown_fold x l t v :
    is_shown t (var x) = true -> is_shown (fold_weights x l t) v = is_shown (delete (var l) t) v.
  Proof.
    intro. unfold fold_weights. rewrite !is_shown_delete, is_shown_weigh.
    destruct (eqb_reflect v (var x)) as [->|]; [cbn [orb]; congruence|reflexivity].
  Qed.

  Lemma accounts_fold total k t cs x l : is_shown t (var x) = true -> is_shown t (var l) = true -> var x <> var l ->
    (forall m, models m cs -> holds m x <-> holds m l) -> accounts total k t cs ->
      accounts total k (fold_weights x l t) cs.
  Proof.
    intros X S Ne E (? & W & vs & L & ->). destruct (lists_delete _ _ _ S L) as (us & P & L' & N).
    split; [assumption|]. split; [apply weights_delete, weights_weigh; [intro; auto|assumption]|]. exists us.
    split; [split; [apply L'|intro; rewrite is_shown_fold by assumption; apply L']|]. f_equal.
    destruct (lists_delete (var x) us (delete (var l) t)) as (os & Q & _ & N'); [|assumption|].
    { rewrite is_shown_delete, X. now destruct (eqb_reflect (var x) (var l)). }
    rewrite <- Permutation_cons_append in Q. rewrite Q in P, N. rewrite (count_perm _ _ _ P), (count_perm _ _ _ Q).
    assert (Case : forall b, let y := Literal (var x) b in
      weight_in t y * count (weight_in t) (os ++ [var l]) ([y] :: cs)
      = weight_in (fold_weights x l t) y * count (weight_in (fold_weights x l t)) os ([y] :: cs)).
    { intros b y. set (z := if Bool.eqb b (sign x) then l else neg l).
      assert (Z : forall m, models m ([y] :: cs) -> Literal (var l) (m (var l)) = z).
      { intros m [Y M%E]%models_unit. unfold holds, z, neg in *. cbn in Y. rewrite Y in M.
        destruct l as [v s]. cbn in *. destruct b, (sign x), s, (m v); cbn; intuition congruence. }
      rewrite (count_one_defined _ (weight_in t z)); [|intros m m' ?%Z ?%Z _; congruence|now intros m ->%Z].
      rewrite (count_weights (weight_in (fold_weights x l t)) (weight_in t)); unfold fold_weights.
      - rewrite weight_in_delete, weight_in_weigh. cbn [y var sign]. rewrite Uint63.eqb_refl.
        destruct (eqb_reflect (var x) (var l)); [easy|]. fold z. ring.
      - intros u ?. rewrite weight_in_delete, weight_in_weigh. cbn [In] in N.
        destruct (eqb_reflect (var u) (var l)), (eqb_reflect (var u) (var x)); intuition congruence. }
    cbn [count app]. f_equal; apply Case.
  Qed.
End Shown.

Arguments weighing : clear implicits.
