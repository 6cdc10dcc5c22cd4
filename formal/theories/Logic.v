(** * Models as functions

    The proofs speak of total assignments. This file ties them to the lists of literals in Spec.v. *)

From MicePlus Require Export Lists Spec.

Definition assignment := variable -> bool.

Definition holds (m : assignment) (l : literal) : Prop := m (var l) = sign l.
Definition meets (m : assignment) (c : clause) : Prop := exists l, In l c /\ holds m l.
Definition models (m : assignment) (cs : list clause) : Prop := forall c, In c cs -> meets m c.
Definition satisfiable (cs : list clause) : Prop := exists m, models m cs.
Definition agree (vs : list variable) (m m' : assignment) : Prop := forall v, In v vs -> m v = m' v.

Definition neg (l : literal) : literal := Literal (var l) (negb (sign l)).
Definition update (m : assignment) (l : literal) : assignment :=
  fun v => if Uint63.eqb v (var l) then sign l else m v.
Definition has (l : literal) (c : clause) : bool := existsb (fun k => same l k) c.
Definition subset (c d : clause) : bool := forallb (fun l => has l d) c.
Definition units (a : list literal) : list clause := map (fun l => [l]) a.

Lemma same_eq a b : same a b = true <-> a = b.
Proof.
  destruct a, b. unfold same. cbn. rewrite andb_true_iff, Uint63.eqb_spec, eqb_true_iff. intuition congruence.
Qed.

Lemma has_In l c : has l c = true <-> In l c.
Proof.
  unfold has. rewrite existsb_exists. setoid_rewrite same_eq. split; [intros (? & ? & ->)|]; eauto.
Qed.

Lemma subset_incl c d : subset c d = true -> incl c d.
Proof. unfold subset. rewrite forallb_forall. intros H l ?. apply has_In. auto. Qed.

Lemma meets_incl m c d : incl c d -> meets m c -> meets m d.
Proof. firstorder. Qed.

Lemma holds_neg m l : holds m (neg l) <-> ~ holds m l.
Proof. unfold holds. cbn. destruct (m (var l)), (sign l); cbn; intuition congruence. Qed.

Lemma meets_nil m : ~ meets m [].
Proof. firstorder. Qed.

Lemma meets_cons m l c : meets m (l :: c) <-> holds m l \/ meets m c.
Proof. unfold meets. cbn. firstorder congruence. Qed.

Lemma models_nil m : models m [].
Proof. intros ? []. Qed.

Lemma models_cons m c cs : models m (c :: cs) <-> meets m c /\ models m cs.
Proof. unfold models. cbn. firstorder congruence. Qed.

Lemma models_unit m l cs : models m ([l] :: cs) <-> holds m l /\ models m cs.
Proof. rewrite models_cons, meets_cons. pose proof (meets_nil m). tauto. Qed.

Lemma models_app m cs ds : models m (cs ++ ds) <-> models m cs /\ models m ds.
Proof. unfold models. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma models_units m a : models m (units a) <-> forall l, In l a -> holds m l.
Proof.
  induction a as [|l a IH]; cbn; [firstorder|]. rewrite models_unit, IH. firstorder congruence.
Qed.

Definition test_clause (m : assignment) (c : clause) : bool := existsb (fun l => Bool.eqb (m (var l)) (sign l)) c.
Definition test (m : assignment) (cs : list clause) : bool := forallb (test_clause m) cs.

Lemma test_clause_spec m c : test_clause m c = true <-> meets m c.
Proof. unfold test_clause. rewrite existsb_exists. now setoid_rewrite eqb_true_iff. Qed.

Lemma test_spec m cs : test m cs = true <-> models m cs.
Proof. unfold test. rewrite forallb_forall. now setoid_rewrite test_clause_spec. Qed.

Lemma meets_dec m c : meets m c \/ ~ meets m c.
Proof. rewrite <- test_clause_spec. destruct (test_clause m c); auto. Qed.

Lemma agree_refl vs m : agree vs m m.
Proof. now intros v _. Qed.

Lemma agree_cons v vs m m' : agree (v :: vs) m m' <-> m v = m' v /\ agree vs m m'.
Proof. unfold agree. cbn. firstorder congruence. Qed.

#[export] Hint Resolve agree_refl models_nil : core.

Lemma holds_update m l : holds (update m l) l.
Proof. unfold holds, update. now rewrite Uint63.eqb_refl. Qed.

Lemma agree_update vs m l : ~ In (var l) vs -> agree vs m (update m l).
Proof. intros ? v ?. unfold update. destruct (eqb_reflect v (var l)); congruence. Qed.

(** Making [p] true falsifies no literal but its negation. *)
Lemma update_keeps m p l : holds m l -> l <> neg p -> holds (update m p) l.
Proof.
  destruct l as [v s], p as [u t]. unfold holds, update, neg. cbn.
  destruct (eqb_reflect v u) as [->|]; [|auto]. destruct s, t; cbn; congruence.
Qed.

(** ** The lists of Spec.v *)

Lemma In_assignments vs : forall a, In a (assignments vs) <-> map var a = vs.
Proof.
  induction vs as [|v vs IH]; intro a; cbn.
  - destruct a; cbn; intuition congruence.
  - rewrite in_app_iff, !in_map_iff. setoid_rewrite IH. split.
    + intros [(b & <- & <-)|(b & <- & <-)]; reflexivity.
    + destruct a as [|[u []] a]; intros [= <- <-]; eauto.
Qed.

Lemma consistent a : NoDup (map var a) -> exists m, forall l, In l a -> holds m l.
Proof.
  induction a as [|p a IH]; cbn; [exists (fun _ => true); tauto|].
  intros [Hp [m Hm]%IH]%NoDup_cons_iff. exists (update m p). intros l [<-|Hl]; [apply holds_update|].
  apply update_keeps; auto. intros ->. apply Hp, (in_map var _ _ Hl).
Qed.

Lemma In_hidden f v : In v (hidden f) <-> In v (map var (concat (clauses f))) /\ ~ In v (shown f).
Proof.
  unfold hidden. rewrite nodup_In, filter_In, negb_true_iff, <- not_true_iff_false.
  now rewrite <- (member_In v (shown f)).
Qed.

Lemma satisfies_spec a f : satisfies a f = true <-> forall c, In c (clauses f) -> exists l, In l c /\ In l a.
Proof.
  unfold satisfies. rewrite forallb_forall. setoid_rewrite existsb_exists. now setoid_rewrite (has_In _ a).
Qed.

Lemma extends_spec f a : NoDup (shown f) -> map var a = shown f ->
  extends a f = true <-> satisfiable (units a ++ clauses f).
Proof.
  intros Hn Ha. unfold extends, satisfiable. rewrite existsb_exists.
  setoid_rewrite In_assignments. setoid_rewrite satisfies_spec.
  setoid_rewrite models_app. setoid_rewrite models_units. split.
  - intros (h & Hh & Hs). destruct (consistent (a ++ h)) as [m Hm].
    { rewrite map_app, Ha, Hh. apply NoDup_app. repeat split; [assumption|apply NoDup_nodup|].
      intros v ? []%In_hidden. auto. }
    exists m. split; [auto using in_or_app|]. intros c (l & ? & ?)%Hs. exists l. auto.
  - intros (m & Hm & Hs). exists (map (fun v => Literal v (m v)) (hidden f)). split.
    { rewrite map_map. apply map_id. }
    intros c Hc. destruct (Hs c Hc) as (l & Hl & Hh). exists l. split; [assumption|]. apply in_or_app.
    destruct (in_dec Uint63.eqs (var l) (shown f)) as [Hv|Hv]; [left|right].
    + rewrite <- Ha in Hv. apply in_map_iff in Hv as (k & E & Hk). specialize (Hm k Hk).
      replace l with k; [assumption|]. destruct k, l. unfold holds in *. cbn in *. congruence.
    + apply in_map_iff. exists (var l). split; [rewrite Hh; now destruct l|].
      apply In_hidden. split; [|assumption]. apply in_map, in_concat. eauto.
Qed.

(** By brute force. The checker never runs this. *)
Lemma satisfiable_dec cs : {satisfiable cs} + {~ satisfiable cs}.
Proof.
  pose proof (extends_spec (Formula cs []) [] (NoDup_nil _) eq_refl) as H.
  destruct (extends [] (Formula cs [])); [left|right]; cbn in H; intuition congruence.
Qed.
