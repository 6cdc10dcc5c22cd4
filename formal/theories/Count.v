(** * Counting by cases

    [count w vs cs] weighs the assignments to [vs] that extend to models of [cs]. It is the count of Spec.v, in a form
    that suits induction. Each rule of mice+ rests on one of the lemmas here. *)

From MicePlus Require Export Logic Ring.

Class weights {R} `{ordered R} (w : literal -> R) : Prop := weight_nonneg : forall l, nonneg (w l).

(** Each model of [cs] agrees on [vs] with a model of [ds]. *)
Definition covers (vs : list variable) (cs ds : list clause) : Prop :=
  forall m, models m cs -> exists m', models m' ds /\ agree vs m m'.

Lemma covers_implies vs cs ds : (forall m, models m cs -> models m ds) -> covers vs cs ds.
Proof. intros H m ?. eauto. Qed.

Lemma covers_case v b vs cs ds : covers (v :: vs) cs ds -> covers vs ([Literal v b] :: cs) ([Literal v b] :: ds).
Proof.
  intros H m [? (m' & ? & [? ?]%agree_cons)%H]%models_unit. exists m'. rewrite models_unit.
  unfold holds in *. cbn in *. intuition congruence.
Qed.

Section Count.
  Context {R} `{ordered R}.
  Add Ring semiring : laws.

  Definition weight_of (w : literal -> R) (vs : list variable) (m : assignment) : R :=
    product (fun v => w (Literal v (m v))) vs.

  Definition weight_of_all (w : literal -> R) (vs : list variable) : R :=
    product (fun v => w (Literal v false) + w (Literal v true)) vs.

  Fixpoint count (w : literal -> R) (vs : list variable) (cs : list clause) : R :=
    match vs with
    | [] => if satisfiable_dec cs then one else zero
    | v :: vs => w (Literal v false) * count w vs ([Literal v false] :: cs)
               + w (Literal v true) * count w vs ([Literal v true] :: cs)
    end.

  Lemma count_weights w w' vs : (forall l, In (var l) vs -> w l = w' l) -> forall cs, count w vs cs = count w' vs cs.
  Proof.
    induction vs as [|v vs IH]; intros E cs; cbn; [reflexivity|]. rewrite !IH, !E; cbn; auto with datatypes.
  Qed.

  Variable w : literal -> R.

  Lemma count_equiv vs : forall cs ds, covers vs cs ds -> covers vs ds cs -> count w vs cs = count w vs ds.
  Proof.
    induction vs as [|v vs IH]; intros cs ds F B; cbn.
    - destruct (satisfiable_dec cs), (satisfiable_dec ds); firstorder.
    - f_equal; f_equal; apply IH; now apply covers_case.
  Qed.

  Lemma count_iff vs cs ds : (forall m, models m cs <-> models m ds) -> count w vs cs = count w vs ds.
  Proof. intro E. apply count_equiv; apply covers_implies, E. Qed.

  Lemma count_unsat vs : forall cs, ~ satisfiable cs -> count w vs cs = zero.
  Proof.
    induction vs as [|v vs IH]; intros cs N; cbn; [now destruct (satisfiable_dec cs)|].
    rewrite !IH; [ring|..]; intros [m []%models_unit]; apply N; now exists m.
  Qed.

  Lemma count_perm vs us : Permutation vs us -> forall cs, count w vs cs = count w us cs.
  Proof.
    induction 1 as [|v vs us _ IH|u v vs|]; intro cs; cbn; [reflexivity|now rewrite !IH| |congruence].
    assert (E : forall a b, count w vs ([Literal u a] :: [Literal v b] :: cs)
                          = count w vs ([Literal v b] :: [Literal u a] :: cs)).
    { intros. apply count_iff. intro. rewrite !models_unit. tauto. }
    rewrite !E. ring.
  Qed.

  (** A decision. *)
  Lemma count_cases v vs cs : In v vs ->
    count w vs cs = count w vs ([Literal v false] :: cs) + count w vs ([Literal v true] :: cs).
  Proof.
    intros (a & b & ->)%in_split. rewrite <- !(count_perm _ _ (Permutation_middle a b v)). cbn.
    assert (E : forall s t, count w (a ++ b) ([Literal v s] :: [Literal v t] :: cs)
                          = if Bool.eqb s t then count w (a ++ b) ([Literal v s] :: cs) else zero).
    { intros. destruct (Bool.eqb_spec s t) as [->|].
      - apply count_iff. intro. rewrite !models_unit. tauto.
      - apply count_unsat. intros [m [? []%models_unit]%models_unit]. unfold holds in *. cbn in *. congruence. }
    rewrite !E. cbn. ring.
  Qed.

  (** Free variables. *)
  Lemma count_free vs : NoDup vs -> count w vs [] = weight_of_all w vs.
  Proof.
    induction 1 as [|v vs Hv _ IH].
    - cbn. destruct (satisfiable_dec []) as [|[]]; [reflexivity|]. now exists (fun _ => true).
    - assert (E : forall b, count w vs [[Literal v b]] = count w vs []).
      { intro b. apply count_equiv; [now apply covers_implies|]. intros m _. exists (update m (Literal v b)).
        rewrite models_unit. auto using holds_update, agree_update. }
      unfold weight_of_all in *. rewrite product_cons, <- IH. cbn. rewrite !E. ring.
  Qed.

  (** A join. *)
  Lemma count_product us ds vs : forall cs,
    (forall a b, models a cs -> models b ds -> exists m, models m cs /\ models m ds /\ agree vs a m /\ agree us b m) ->
    count w (vs ++ us) (cs ++ ds) = count w vs cs * count w us ds.
  Proof.
    induction vs as [|v vs IH]; intros cs Mix; cbn.
    - destruct (satisfiable_dec cs) as [[a Ha]|N].
      + rewrite (count_equiv us (cs ++ ds) ds); [ring|apply covers_implies; now intros m []%models_app|].
        intros b Hb. destruct (Mix a b Ha Hb) as (m & ?). exists m. rewrite models_app. tauto.
      + rewrite count_unsat; [ring|]. intros [m []%models_app]. apply N. now exists m.
    - rewrite !app_comm_cons, !IH; [ring|..].
      all: intros a b [Hv Ha]%models_unit Hb; destruct (Mix a b Ha Hb) as (m & ? & ? & []%agree_cons & ?).
      all: exists m; rewrite models_unit; unfold holds in *; cbn in *; intuition congruence.
  Qed.

  Lemma count_single m vs : forall cs, models m cs -> (forall m', models m' cs -> agree vs m' m) ->
    count w vs cs = weight_of w vs m.
  Proof.
    induction vs as [|v vs IH]; intros cs Hm Only.
    - cbn. destruct (satisfiable_dec cs) as [|[]]; [reflexivity|now exists m].
    - assert (E : forall b, count w vs ([Literal v b] :: cs) = if Bool.eqb (m v) b then weight_of w vs m else zero).
      { intro b. destruct (Bool.eqb_spec (m v) b).
        - apply IH; [now apply models_unit|]. now intros m' [_ []%Only%agree_cons]%models_unit.
        - apply count_unsat. intros [m' [? []%Only%agree_cons]%models_unit]. unfold holds in *. cbn in *. congruence. }
      unfold weight_of in *. rewrite product_cons. cbn [count]. rewrite !E. destruct (m v); cbn [Bool.eqb]; ring.
  Qed.

  (** Variables [ys] that the others define, and that weigh the same in every model, are a factor. *)
  Lemma count_defined k ys vs : forall cs,
    (forall m m', models m cs -> models m' cs -> agree vs m m' -> agree ys m m') ->
    (forall m, models m cs -> weight_of w ys m = k) ->
    count w (vs ++ ys) cs = k * count w vs cs.
  Proof.
    induction vs as [|v vs IH]; intros cs Defined Weight; cbn.
    - destruct (satisfiable_dec cs) as [[m Hm]|N]; [|rewrite count_unsat by assumption; ring].
      rewrite (count_single m), Weight; auto; [ring|]. intros. apply Defined; auto. intros ? [].
    - rewrite !IH; [ring|..]; try (intros m []%models_unit; now auto).
      all: intros m m' []%models_unit []%models_unit ?; apply Defined, agree_cons; auto.
      all: unfold holds in *; cbn in *; intuition congruence.
  Qed.

  (** The link to Spec.v. *)
  Theorem count_spec f : NoDup (shown f) -> weighted_count zero one plus times w f = count w (shown f) (clauses f).
  Proof.
    intro Hn. unfold weighted_count, solutions.
    set (total (xs : list (list literal)) := fold_right plus zero (map (fun a => fold_right times one (map w a)) xs)).
    assert (App : forall xs ys, total (xs ++ ys) = total xs + total ys).
    { unfold total. induction xs as [|x xs IH]; intro; cbn; [|rewrite IH]; ring. }
    assert (Cons : forall p l xs, total (filter p (map (cons l) xs)) = w l * total (filter (fun a => p (l :: a)) xs)).
    { unfold total. induction xs as [|x xs IH]; cbn; [ring|]. destruct (p (l :: x)); cbn; rewrite IH; ring. }
    enough (E : forall vs cs p, (forall a, map var a = vs -> p a = true <-> satisfiable (units a ++ cs)) ->
                  total (filter p (assignments vs)) = count w vs cs).
    { apply E. intros. now apply extends_spec. }
    induction vs as [|v vs IH]; intros cs p Hp; cbn [assignments count].
    - specialize (Hp [] eq_refl). unfold total. cbn in *.
      destruct (p []), (satisfiable_dec cs); cbn; try ring; intuition congruence.
    - rewrite filter_app, App, !Cons. f_equal; f_equal; apply IH; intros a <-; rewrite Hp by reflexivity.
      all: unfold satisfiable; cbn; setoid_rewrite models_unit; setoid_rewrite models_app.
      all: setoid_rewrite models_unit; split; intros [m ?]; exists m; tauto.
  Qed.

  (** ** Bounds *)

  Context {W : weights w}.

  Lemma count_nonneg vs : forall cs, nonneg (count w vs cs).
  Proof. induction vs; intro cs; cbn; [destruct (satisfiable_dec cs)|]; auto 6 using weight_nonneg. Qed.

  Lemma weight_of_nonneg vs m : nonneg (weight_of w vs m).
  Proof. apply product_nonneg. auto using weight_nonneg. Qed.

  Lemma weight_of_all_nonneg vs : nonneg (weight_of_all w vs).
  Proof. apply product_nonneg. auto using weight_nonneg. Qed.

  Lemma count_witness m vs : forall cs, models m cs -> weight_of w vs m <= count w vs cs.
  Proof.
    induction vs as [|v vs IH]; intros cs Hm.
    - cbn. destruct (satisfiable_dec cs) as [|[]]; [auto|now exists m].
    - apply below_trans with (w (Literal v (m v)) * count w vs ([Literal v (m v)] :: cs)).
      + unfold weight_of. rewrite product_cons. apply below_scale, IH, models_unit; [apply W|now split].
      + exists (w (Literal v (negb (m v))) * count w vs ([Literal v (negb (m v))] :: cs)).
        split; [auto using count_nonneg, weight_nonneg|]. cbn. destruct (m v); cbn; ring.
  Qed.

  (** Each model of [cs] extends over [ys], with weight [k], to a model of [ds]. *)
  Lemma count_extension k ys vs : forall cs ds,
    (forall m, models m cs -> exists m', models m' ds /\ agree vs m m' /\ weight_of w ys m' = k) ->
    k * count w vs cs <= count w (vs ++ ys) ds.
  Proof.
    induction vs as [|v vs IH]; intros cs ds Extend; cbn.
    - destruct (satisfiable_dec cs) as [[m (m' & ? & _ & <-)%Extend]|N].
      + eapply below_trans; [apply below_eq|apply (count_witness m')]; [ring|assumption].
      + eapply below_trans; [apply below_eq|apply zero_below, count_nonneg]. ring.
    - assert (E : forall b, k * count w vs ([Literal v b] :: cs) <= count w (vs ++ ys) ([Literal v b] :: ds)).
      { intro b. apply IH. intros m [? (m' & ? & []%agree_cons & ?)%Extend]%models_unit. exists m'.
        rewrite models_unit. unfold holds in *. cbn in *. intuition congruence. }
      eapply below_trans; [|apply below_plus; (apply below_scale; [apply W|apply E])]. apply below_eq. ring.
  Qed.

  Lemma count_covers vs cs ds : covers vs cs ds -> count w vs cs <= count w vs ds.
  Proof.
    intro C. rewrite <- (app_nil_r vs) at 2. apply below_trans with (one * count w vs cs); [apply below_eq; ring|].
    apply count_extension. intros m (m' & ? & ?)%C. now exists m'.
  Qed.
End Count.
