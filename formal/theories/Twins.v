(** * Lemmas about pairs of models

    The formula's variables are below [n]. Variable [v + n] is the twin of [v], and [v + 2n] its link. *)

From Coq Require Import ZArith ZifyUint63 ZifyBool.
From MicePlus Require Export Logic.
Local Open Scope uint63_scope.

Local Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.

Section Twins.
  Variable n : int.

  (** No number of a twin or link overflows. *)
  Definition roomy : bool := n <? 1000000000000.

  Definition small (c : clause) : bool := forallb (fun l => var l <? n) c.

  Definition pair (M M' : assignment) : assignment :=
    fun v => if v <? n then M v else if v <? n + n then M' (v - n) else Bool.eqb (M (v - n - n)) (M' (v - n - n)).

  Definition pairs (cs : list clause) (X : assignment) : Prop :=
    exists M M', models M cs /\ models M' cs /\ X = pair M M'.

  Definition valid (cs : list clause) (c : clause) : Prop := forall X, pairs cs X -> meets X c.

  Definition mirror_literal (l : literal) : literal :=
    let v := var l in Literal (if v <? n then v + n else if v <? n + n then v - n else v) (sign l).

  Definition mirror (c : clause) : clause := collect (fun l => Some (mirror_literal l)) c.

  Definition link_clause (l : literal) : clause := [Literal (var l + n + n) false; neg l; Literal (var l + n) (sign l)].

  (** The clause is part of: if the links of the other shown variables hold, [x] implies its twin. *)
  Definition defines (is_shown : variable -> bool) (x : variable) (c : clause) : bool :=
    forallb (fun l => let v := var l in
                      if sign l then v =? x + n
                      else (v =? x) || (n + n <=? v) && is_shown (v - n - n) && negb (v - n - n =? x)) c.

  Lemma meets_small M M' c : small c = true -> meets (pair M M') c <-> meets M c.
  Proof.
    unfold small. rewrite forallb_forall. intro S.
    split; intros (l & I & H); exists l; unfold holds, pair in *; rewrite (S l I) in *; auto.
  Qed.

  Hypothesis Roomy : roomy = true.

  Lemma pair_first M M' v : (v <? n) = true -> pair M M' v = M v.
  Proof. unfold pair. now intros ->. Qed.

  Lemma pair_twin M M' v : (v <? n) = true -> pair M M' (v + n) = M' v.
  Proof.
    unfold pair, roomy in *. intro. replace (v + n <? n) with false by lia. replace (v + n <? n + n) with true by lia.
    f_equal. lia.
  Qed.

  Lemma pair_link M M' v : (n + n <=? v) = true -> pair M M' v = Bool.eqb (M (v - n - n)) (M' (v - n - n)).
  Proof.
    unfold pair, roomy in *. intro. replace (v <? n) with false by lia. now replace (v <? n + n) with false by lia.
  Qed.

  Lemma mirror_valid cs c : valid cs c -> valid cs (mirror c).
  Proof.
    intros V X (M & M' & ? & ? & ->). destruct (V (pair M' M)) as (l & ? & E); [exists M', M; auto|].
    exists (mirror_literal l). split; [apply In_collect; eauto|]. unfold holds, mirror_literal in *. cbn [var sign].
    rewrite <- E. unfold pair at 2. destruct (var l <? n) eqn:?; [now apply pair_twin|].
    destruct (var l <? n + n) eqn:?; [apply pair_first; unfold roomy in *; lia|].
    rewrite pair_link by lia. now destruct (M _), (M' _).
  Qed.

  Lemma link_valid cs l : (var l <? n) = true -> valid cs (link_clause l).
  Proof.
    intros S X (M & M' & _ & _ & ->). unfold link_clause. rewrite !meets_cons. unfold holds, neg. cbn [var sign].
    rewrite pair_link, (pair_first _ _ (var l)), pair_twin by (unfold roomy in *; lia).
    replace (var l + n + n - n - n) with (var l) by (unfold roomy in *; lia).
    destruct (M (var l)), (M' (var l)), (sign l); cbn; auto.
  Qed.

  (** Padoa's test. *)
  Lemma defines_spec is_shown x c cs M M' : (x <? n) = true -> valid cs c -> defines is_shown x c = true ->
    models M cs -> models M' cs -> (forall v, is_shown v = true -> v <> x -> M v = M' v) -> M x = M' x.
  Proof.
    unfold defines. rewrite forallb_forall. intros S V D.
    assert (Half : forall M M', models M cs -> models M' cs -> (forall v, is_shown v = true -> v <> x -> M v = M' v) ->
                     M x = false \/ M' x = true).
    { clear M M'. intros M M' ? ? E. destruct (V (pair M M')) as (l & I%D & L); [exists M, M'; auto|].
      unfold holds in L. cbv zeta in I. destruct (sign l).
      - apply Uint63.eqb_spec in I. rewrite I, pair_twin in L; auto.
      - apply orb_true_iff in I as [I%Uint63.eqb_spec|I]; [rewrite I, pair_first in L; auto|]. accepted.
        rewrite pair_link, E, eqb_reflx in L; auto using eqb_false_correct; easy. }
    intros ? ? E. destruct (Half M M'), (Half M' M); auto; try congruence; intros; symmetry; auto.
  Qed.
End Twins.
