(** * Partial assignments, and unit propagation along hints

    A path is a persistent array. Going back to an earlier one undoes what was assigned since, so nothing here
    backtracks. Assigning a variable beyond the array's length has no effect, which loses no soundness. *)

From Coq Require Import PArray.
From MicePlus Require Export Logic.

Inductive value := Unset | Yes | No.
Definition path := array value.

Definition blank (size : int) : path := make size Unset.
Definition assign (p : path) (v : variable) (b : bool) : path := p.[v <- if b then Yes else No].

Definition value_of (p : path) (l : literal) : value :=
  match p.[var l] with
  | Unset => Unset
  | Yes => if sign l then Yes else No
  | No => if sign l then No else Yes
  end.

Definition is_false (p : path) (l : literal) : bool := match value_of p l with No => true | _ => false end.
Definition is_set (p : path) (v : variable) : bool := match p.[v] with Unset => false | _ => true end.

(** [m], but with the path's values. *)
Definition override (p : path) (m : assignment) : assignment :=
  fun v => match p.[v] with Unset => m v | Yes => true | No => false end.

Definition respects (m : assignment) (p : path) : Prop := forall v, override p m v = m v.

Lemma respects_blank m size : respects m (blank size).
Proof. intro v. unfold override, blank. now rewrite get_make. Qed.

Lemma respects_assign m p v b : respects m p -> m v = b -> respects m (assign p v b).
Proof.
  intros H <- u. specialize (H u). unfold override, assign in *.
  destruct (eqb_reflect v u) as [->|]; [|now rewrite get_set_other].
  destruct (Uint63.ltb u (PArray.length p)) eqn:E; [rewrite get_set_same by assumption; now destruct (m u)|].
  rewrite get_out_of_bounds, default_set by now rewrite length_set. now rewrite get_out_of_bounds in H.
Qed.

Lemma respects_override m p : respects (override p m) p.
Proof. intro v. unfold override. now destruct p.[v]. Qed.

Lemma value_of_spec m p l : respects m p ->
  match value_of p l with Yes => holds m l | No => ~ holds m l | Unset => True end.
Proof.
  intro H. specialize (H (var l)). unfold override, value_of, holds in *. now destruct p.[var l], (sign l), (m (var l)).
Qed.

Lemma is_false_spec m p l : respects m p -> is_false p l = true -> ~ holds m l.
Proof. intros H%(value_of_spec _ _ l). unfold is_false. now destruct (value_of p l). Qed.

Lemma override_unset p m v : is_set p v = false -> override p m v = m v.
Proof. unfold is_set, override. now destruct p.[v]. Qed.

Lemma override_set p m m' v : is_set p v = true -> override p m v = override p m' v.
Proof. unfold is_set, override. now destruct p.[v]. Qed.

Lemma value_of_unset p l : value_of p l = Unset -> is_set p (var l) = false.
Proof. unfold value_of, is_set. now destruct p.[var l], (sign l). Qed.

(** The clause reduces to part of [allowed]. *)
Definition within (p : path) (c allowed : clause) : bool := forallb (fun l => is_false p l || has l allowed) c.

Lemma within_spec m p c allowed : respects m p -> within p c allowed = true -> meets m c -> meets m allowed.
Proof.
  unfold within. rewrite forallb_forall. intros R H (l & [F|?%has_In]%H%orb_true_iff & ?); [|now exists l].
  now apply (is_false_spec m) in F.
Qed.

Inductive status := Conflict | Unit (l : literal) | Open.

Fixpoint status_of (p : path) (c : clause) : status :=
  match c with
  | [] => Conflict
  | l :: c =>
      if is_false p l then status_of p c else if forallb (fun k => is_false p k || same k l) c then Unit l else Open
  end.

Lemma status_of_spec m p c : respects m p -> meets m c ->
  match status_of p c with Conflict => False | Unit l => holds m l | Open => True end.
Proof.
  intro R. induction c as [|l c IH]; cbn; [apply meets_nil|]. rewrite meets_cons.
  destruct (is_false p l) eqn:F; [apply (is_false_spec m) in F; tauto|].
  destruct (forallb _ c) eqn:U; [|easy]. rewrite forallb_forall in U.
  intros [?|(k & [K| ->%same_eq]%U%orb_true_iff & ?)]; auto. now apply (is_false_spec m) in K.
Qed.

(** Clauses by number. *)
Definition numbering := int -> option clause.
Definition obeys (m : assignment) (look : numbering) : Prop := forall k c, look k = Some c -> meets m c.

Fixpoint refutes (look : numbering) (p : path) (hints : list int) : bool :=
  match hints with
  | [] => false
  | k :: hints =>
      match look k with
      | None => false
      | Some c => match status_of p c with
                  | Conflict => true
                  | Unit l => refutes look (assign p (var l) (sign l)) hints
                  | Open => false
                  end
      end
  end.

Lemma refutes_spec m look hints : obeys m look -> forall p, respects m p -> refutes look p hints = false.
Proof.
  intro O. induction hints as [|k hints IH]; intros p R; cbn; [reflexivity|].
  destruct (look k) as [c|] eqn:E; [|reflexivity]. pose proof (status_of_spec m p c R (O k c E)).
  destruct (status_of p c); [easy| |reflexivity]. now apply IH, respects_assign.
Qed.

(** Assumes the negation of a clause. There is none if the clause is a tautology. *)
Fixpoint falsify (p : path) (c : clause) : option path :=
  match c with
  | [] => Some p
  | l :: c => match value_of p l with
              | Yes => None
              | No => falsify p c
              | Unset => falsify (assign p (var l) (negb (sign l))) c
              end
  end.

Lemma falsify_spec m c : ~ meets m c -> forall p, respects m p -> exists q, falsify p c = Some q /\ respects m q.
Proof.
  induction c as [|l c IH]; cbn; [eauto|]. rewrite meets_cons. intros N p R. pose proof (value_of_spec m p l R).
  destruct (value_of p l); [|tauto|auto]. apply IH, respects_assign, (holds_neg m l); tauto.
Qed.

(** A scratch path has no value. Each use starts from the same one. *)
Definition clean (scratch : path) : Prop := forall m, respects m scratch.

Definition follows (scratch : path) (look : numbering) (c : clause) (hints : list int) : bool :=
  match falsify scratch c with None => true | Some p => refutes look p hints end.

Lemma follows_spec m scratch look c hints : clean scratch -> obeys m look ->
  follows scratch look c hints = true -> meets m c.
Proof.
  intros C O. destruct (meets_dec m c) as [|N]; [easy|]. unfold follows.
  destruct (falsify_spec m c N scratch (C m)) as (q & -> & ?). now rewrite (refutes_spec m).
Qed.

Definition proper (scratch : path) (c : clause) : bool := is_some (falsify scratch c).

Lemma proper_spec m scratch c : clean scratch -> proper scratch c = false -> meets m c.
Proof.
  intro C. destruct (meets_dec m c) as [|N]; [easy|]. unfold proper.
  now destruct (falsify_spec m c N scratch (C m)) as (q & -> & ?).
Qed.

Lemma models_proper m scratch cs : clean scratch -> models m (select (proper scratch) cs) <-> models m cs.
Proof.
  intro C. unfold models. setoid_rewrite In_select. split; [|firstorder].
  intros H c ?. destruct (proper scratch c) eqn:E; eauto using proper_spec.
Qed.
