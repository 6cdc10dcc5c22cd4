(** * Passes over lists that need no stack

    The standard [map], [filter] and [app] recurse to a list's length. These loop, and so turn the list round. *)

From Coq Require Export Uint63 List Bool Permutation Lia.
Export ListNotations.

(** Notation for rules that may refuse. *)
Notation "'let?' x := e 'in' rest" := (match e with Some x => rest | None => None end)
  (at level 200, x pattern, e at level 200, rest at level 200).
Notation "'require' b 'in' rest" := (if b then rest else None) (at level 200, b at level 200, rest at level 200).

(** Takes a hypothesis [rule = Some result] apart, into the conditions that the rule has tested. *)
Ltac accepted :=
  repeat match goal with
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : Some _ = Some _ |- _ => injection H; clear H; intros; subst
  | H : _ && _ = true |- _ => apply andb_true_iff in H; destruct H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : match ?e with _ => _ end = Some _ |- _ => destruct e eqn:?
  end.

Lemma eqb_reflect (a b : int) : reflect (a = b) (Uint63.eqb a b).
Proof. apply iff_reflect. symmetry. apply Uint63.eqb_spec. Qed.

Definition is_nil {A} (xs : list A) : bool := match xs with [] => true | _ => false end.
Definition is_some {A} (x : option A) : bool := match x with Some _ => true | None => false end.

Definition member (v : int) (vs : list int) : bool := existsb (fun u => Uint63.eqb v u) vs.

Lemma member_In v vs : member v vs = true <-> In v vs.
Proof.
  unfold member. rewrite existsb_exists. split.
  - intros (u & ? & ->%Uint63.eqb_spec). assumption.
  - exists v. auto using Uint63.eqb_refl.
Qed.

Section Passes.
  Context {A B : Type}.

  Fixpoint collect_onto (f : A -> option B) (xs : list A) (done : list B) : list B :=
    match xs with
    | [] => done
    | x :: xs => match f x with Some y => collect_onto f xs (y :: done) | None => collect_onto f xs done end
    end.

  Definition collect f xs := collect_onto f xs [].

  Lemma In_collect_onto f xs y : forall done,
    In y (collect_onto f xs done) <-> In y done \/ exists x, In x xs /\ f x = Some y.
  Proof.
    induction xs as [|x xs IH]; intro done; cbn; [firstorder|].
    destruct (f x) eqn:E; rewrite IH; cbn; split.
    - intros [[->|?]|(z & ? & ?)]; eauto.
    - intros [?|(z & [->|?] & ?)]; eauto. left; left; congruence.
    - intros [?|(z & ? & ?)]; eauto.
    - intros [?|(z & [->|?] & ?)]; eauto. congruence.
  Qed.

  Lemma In_collect f xs y : In y (collect f xs) <-> exists x, In x xs /\ f x = Some y.
  Proof. unfold collect. rewrite In_collect_onto. cbn. tauto. Qed.

  Fixpoint separate_onto (f : A -> bool) (xs yes no : list A) : list A * list A :=
    match xs with
    | [] => (yes, no)
    | x :: xs => if f x then separate_onto f xs (x :: yes) no else separate_onto f xs yes (x :: no)
    end.

  Definition separate f xs := separate_onto f xs [] [].

  Lemma separate_spec f xs yes no : separate f xs = (yes, no) ->
    Permutation xs (yes ++ no) /\ (forall x, In x yes -> f x = true) /\ (forall x, In x no -> f x = false).
  Proof.
    assert (H : forall a b, separate_onto f xs a b =
                  (rev (filter f xs) ++ a, rev (filter (fun x => negb (f x)) xs) ++ b)).
    { induction xs as [|x xs IH]; intros; cbn; [reflexivity|].
      destruct (f x); cbn; rewrite IH, <- app_assoc; reflexivity. }
    unfold separate. rewrite H, !app_nil_r. clear H. intros [= <- <-]. repeat split.
    - rewrite <- !Permutation_rev. induction xs as [|x xs IH]; cbn; [constructor|].
      destruct (f x); cbn; auto using Permutation_cons_app.
    - intros x [_ ?]%in_rev%filter_In. assumption.
    - intros x [_ ?]%in_rev%filter_In. now apply negb_true_iff.
  Qed.

  (** Copies nothing if the second list is empty. *)
  Definition append (xs ys : list A) : list A := if is_nil ys then xs else rev_append xs ys.

  Lemma append_perm xs ys : Permutation (append xs ys) (xs ++ ys).
  Proof.
    unfold append. destruct ys; cbn [is_nil]; [now rewrite app_nil_r|].
    now rewrite rev_append_rev, <- Permutation_rev.
  Qed.

  Lemma In_rev' (x : A) xs : In x (rev' xs) <-> In x xs.
  Proof. unfold rev'. rewrite <- rev_alt. symmetry. apply in_rev. Qed.

  Lemma In_perm (xs ys : list A) : Permutation xs ys -> forall x, In x xs <-> In x ys.
  Proof. intros H x. now rewrite H. Qed.

  Lemma NoDup_app (xs ys : list A) :
    NoDup (xs ++ ys) <-> NoDup xs /\ NoDup ys /\ forall x, In x xs -> ~ In x ys.
  Proof.
    induction xs as [|x xs IH]; cbn; [intuition constructor|].
    rewrite !NoDup_cons_iff, IH, in_app_iff. firstorder congruence.
  Qed.

  (** Applies a rule to each element in turn. *)
  Fixpoint repeat_rule (rule : B -> A -> option B) (xs : list A) (state : B) : option B :=
    match xs with
    | [] => Some state
    | x :: xs => let? next := rule state x in repeat_rule rule xs next
    end.

  Lemma repeat_rule_keeps (P : B -> Prop) rule : (forall s x t, P s -> rule s x = Some t -> P t) ->
    forall xs s t, P s -> repeat_rule rule xs s = Some t -> P t.
  Proof. intro H. induction xs; cbn; intros; accepted; eauto. Qed.
End Passes.

Definition select {A} (f : A -> bool) : list A -> list A := collect (fun x => if f x then Some x else None).

Lemma In_select {A} f xs (x : A) : In x (select f xs) <-> In x xs /\ f x = true.
Proof.
  unfold select. rewrite In_collect. split.
  - intros (y & ? & ?). accepted. auto.
  - intros [? E]. exists x. now rewrite E.
Qed.
