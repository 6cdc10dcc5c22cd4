(** * Maps from numbers: a hash table in a persistent array

    An update takes constant time. An old version of a table keeps all later ones alive, so the checker holds none. *)

From Coq Require Import ZArith PArray.
From MicePlus Require Export Lists.
Local Open Scope uint63_scope.

Section Table.
  Context {A : Type}.

  Inductive bucket := End | Entry (key : int) (value : A) (more : bucket).

  Fixpoint search (k : int) (b : bucket) : option A :=
    match b with End => None | Entry j x more => if k =? j then Some x else search k more end.

  Fixpoint without (k : int) (b kept : bucket) : bucket :=
    match b with
    | End => kept
    | Entry j x more =>
        without k more (if k =? j then kept else if is_some (search j kept) then kept else Entry j x kept)
    end.

  Lemma search_without k j b : forall kept, search j (without k b kept) =
    match search j kept with Some x => Some x | None => if j =? k then None else search j b end.
  Proof.
    induction b as [|i x more IH]; intro kept; cbn; [now destruct (search j kept), (j =? k)|]. rewrite IH.
    destruct (eqb_reflect k i) as [->|]; [now destruct (j =? i)|].
    destruct (search i kept) eqn:E; cbn; destruct (eqb_reflect j i) as [->|]; rewrite ?E; try reflexivity.
    destruct (eqb_reflect i k); congruence.
  Qed.

  Definition table := { a : array bucket | (0 <? PArray.length a) = true }.

  Definition place (k : int) (a : array bucket) : int := k mod PArray.length a.

  Definition fetch (k : int) (t : table) : option A := let (a, _) := t in search k a.[place k a].

  Lemma sized (a : array bucket) i b : (0 <? PArray.length a) = true -> (0 <? PArray.length a.[i <- b]) = true.
  Proof. now rewrite length_set. Qed.

  Definition put (k : int) (x : A) (t : table) : table :=
    let (a, H) := t in let i := place k a in exist _ a.[i <- Entry k x a.[i]] (sized _ _ _ H).

  Definition delete (k : int) (t : table) : table :=
    let (a, H) := t in let i := place k a in exist _ a.[i <- without k a.[i] End] (sized _ _ _ H).

  Lemma made size : (0 <? PArray.length (make (if 0 <? size then size else 1) End)) = true.
  Proof. rewrite length_make. destruct (0 <? size) eqn:E; [|reflexivity]. now destruct (size <=? max_length). Qed.

  (** The number of buckets bears on speed only. *)
  Definition empty (size : int) : table := exist _ (make (if 0 <? size then size else 1) End) (made size).

  Lemma get_placed k (a : array bucket) b i : (0 <? PArray.length a) = true ->
    a.[place k a <- b].[i] = if i =? place k a then b else a.[i].
  Proof.
    intro H. destruct (eqb_reflect i (place k a)) as [->|]; [|apply get_set_other; congruence].
    apply get_set_same, ltb_spec. unfold place. rewrite mod_spec. apply Z.mod_pos_bound. now apply ltb_spec in H.
  Qed.

  Lemma fetch_empty k size : fetch k (empty size) = None.
  Proof. unfold fetch, empty. now rewrite get_make. Qed.

  Lemma place_set j (a : array bucket) i b : place j a.[i <- b] = place j a.
  Proof. unfold place. now rewrite length_set. Qed.

  Lemma fetch_put j k x t : fetch j (put k x t) = if j =? k then Some x else fetch j t.
  Proof.
    destruct t as [a H]. unfold fetch, put. rewrite place_set, get_placed by assumption.
    destruct (eqb_reflect (place j a) (place k a)) as [->|]; [reflexivity|]. now destruct (eqb_reflect j k) as [->|].
  Qed.

  Lemma fetch_delete j k t : fetch j (delete k t) = if j =? k then None else fetch j t.
  Proof.
    destruct t as [a H]. unfold fetch, delete. rewrite place_set, get_placed by assumption.
    destruct (eqb_reflect (place j a) (place k a)) as [->|]; [now rewrite search_without|].
    now destruct (eqb_reflect j k) as [->|].
  Qed.

  (** Unlike [put], lets go of the old value. *)
  Definition replace (k : int) (x : A) (t : table) : table := put k x (if is_some (fetch k t) then delete k t else t).

  Lemma fetch_replace j k x t : fetch j (replace k x t) = if j =? k then Some x else fetch j t.
  Proof. unfold replace. rewrite fetch_put. destruct (is_some _); rewrite ?fetch_delete; now destruct (j =? k). Qed.

  Definition all (P : A -> Prop) (t : table) : Prop := forall k x, fetch k t = Some x -> P x.

  Lemma all_empty P size : all P (empty size).
  Proof. intros k x. now rewrite fetch_empty. Qed.

  Lemma all_put (P : A -> Prop) k x t : P x -> all P t -> all P (put k x t).
  Proof. intros ? H j y. rewrite fetch_put. destruct (j =? k); [congruence|apply H]. Qed.

  Lemma all_delete P k t : all P t -> all P (delete k t).
  Proof. intros H j y. rewrite fetch_delete. destruct (j =? k); [congruence|apply H]. Qed.
End Table.

Arguments table : clear implicits.
#[global] Opaque fetch put delete replace empty.

(** The numbers of a list, each once. *)
Fixpoint distinct_onto (seen : table unit) (xs done : list int) : list int :=
  match xs with
  | [] => done
  | x :: xs =>
      if is_some (fetch x seen) then distinct_onto seen xs done else distinct_onto (put x tt seen) xs (x :: done)
  end.

Definition distinct (size : int) (xs : list int) : list int := distinct_onto (empty size) xs [].

Lemma distinct_spec size xs : NoDup (distinct size xs) /\ forall x, In x (distinct size xs) <-> In x xs.
Proof.
  enough (H : forall seen done, NoDup done -> (forall x, is_some (fetch x seen) = true <-> In x done) ->
    NoDup (distinct_onto seen xs done) /\ forall x, In x (distinct_onto seen xs done) <-> In x done \/ In x xs).
  { destruct (H (empty size) []) as [? E]; [constructor|intro; now rewrite fetch_empty|].
    split; [assumption|]. intro. unfold distinct. rewrite E. cbn. tauto. }
  induction xs as [|y xs IH]; intros seen done N S; cbn; [split; [assumption|tauto]|].
  destruct (is_some (fetch y seen)) eqn:E.
  - apply S in E. destruct (IH seen done N S) as [? I].
    split; [assumption|]. intro. rewrite I. intuition congruence.
  - destruct (IH (put y tt seen) (y :: done)) as [? I].
    + constructor; [rewrite <- S; congruence|assumption].
    + intro x. rewrite fetch_put. cbn. destruct (eqb_reflect x y); rewrite ?S; cbn; intuition congruence.
    + split; [assumption|]. intro. rewrite I. cbn. tauto.
Qed.
