(** * Short-lived indexes, and equality of sets

    An index is a digital search tree, so it is at most 64 levels deep. All that is proved of it is that what it
    finds was put in. *)

From MicePlus Require Export Logic.
Local Open Scope uint63_scope.

Section Index.
  Context {A : Type}.

  Inductive index := Leaf | Node (key : int) (values : list A) (even odd : index).

  Fixpoint insert (k bits : int) (x : A) (t : index) : index :=
    match t with
    | Leaf => Node k [x] Leaf Leaf
    | Node j xs l r =>
        if k =? j then Node j (x :: xs) l r
        else if bits land 1 =? 0 then Node j xs (insert k (bits >> 1) x l) r else Node j xs l (insert k (bits >> 1) x r)
    end.

  Fixpoint descend (k bits : int) (t : index) : list A :=
    match t with
    | Leaf => []
    | Node j xs l r => if k =? j then xs else descend k (bits >> 1) (if bits land 1 =? 0 then l else r)
    end.

  Definition index_by (key : A -> int) (xs : list A) : index :=
    fold_left (fun t x => let k := key x in insert k k x t) xs Leaf.

  Definition lookup (k : int) (t : index) : list A := descend k k t.

  Lemma descend_insert k x y t : forall bits j bits',
    In y (descend j bits' (insert k bits x t)) -> (y = x /\ j = k) \/ In y (descend j bits' t).
  Proof.
    induction t as [|i xs l IHl r IHr]; intros bits j bits'; cbn [insert].
    - cbn [descend]. destruct (eqb_reflect j k); [cbn; intuition|]. now destruct (_ =? 0).
    - destruct (eqb_reflect k i) as [->|]; [|destruct (bits land 1 =? 0)]; cbn [descend].
      all: destruct (eqb_reflect j i); [cbn; intuition|destruct (bits' land 1 =? 0); eauto].
  Qed.

  Lemma lookup_sound key xs k y : In y (lookup k (index_by key xs)) -> In y xs /\ key y = k.
  Proof.
    unfold lookup, index_by. induction xs as [|x xs IH] using rev_ind; [easy|]. rewrite fold_left_app, in_app_iff.
    cbn [fold_left]. intros [[-> ->]|?]%descend_insert; cbn; tauto.
  Qed.

  Fixpoint equal_lists (eq : A -> A -> bool) (xs ys : list A) : bool :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => eq x y && equal_lists eq xs ys
    | _, _ => false
    end.

  Lemma equal_lists_eq eq :
    (forall x y, eq x y = true -> x = y) -> forall xs ys, equal_lists eq xs ys = true -> xs = ys.
  Proof. intro E. induction xs; intros [|]; cbn; intros; accepted; f_equal; auto. Qed.

  (** Each of [xs] has one of [ys] that implies it. *)
  Definition implied_by (key : A -> int) (implies : A -> A -> bool) (xs ys : list A) : bool :=
    let t := index_by key ys in forallb (fun x => existsb (fun y => implies y x) (lookup (key x) t)) xs.

  (** Lists mostly come in the same order or in the opposite one, and then need no index. *)
  Definition equivalent key eq implies (xs ys : list A) : bool :=
    equal_lists eq xs ys || equal_lists eq xs (rev' ys) || implied_by key implies xs ys && implied_by key implies ys xs.

  Lemma equivalent_spec key eq implies (P : A -> Prop) xs ys :
    (forall x y, eq x y = true -> x = y) -> (forall x y, implies x y = true -> P x -> P y) ->
    equivalent key eq implies xs ys = true -> (forall x, In x xs -> P x) <-> (forall y, In y ys -> P y).
  Proof.
    intros E I. assert (H : forall a b, implied_by key implies a b = true -> (forall y, In y b -> P y) ->
                            forall x, In x a -> P x).
    { unfold implied_by. intros a b H Hb x Hx. rewrite forallb_forall in H.
      apply H, existsb_exists in Hx as (y & []%lookup_sound & ?). eauto. }
    unfold equivalent. rewrite !orb_true_iff, andb_true_iff.
    intros [[->%(equal_lists_eq _ E)| ->%(equal_lists_eq _ E)]|[]]; [tauto| |split; eauto].
    now setoid_rewrite In_rev'.
  Qed.
End Index.

Arguments index : clear implicits.

Definition same_variables : list variable -> list variable -> bool := equivalent (fun v => v) Uint63.eqb Uint63.eqb.

Lemma same_variables_spec vs us : same_variables vs us = true -> forall v, In v vs <-> In v us.
Proof.
  intros H v. assert (E : forall P : variable -> Prop, (forall x, In x vs -> P x) <-> (forall y, In y us -> P y)).
  { intro P. eapply equivalent_spec; [| |exact H]; now intros x y ->%Uint63.eqb_spec. }
  split; revert v; [apply (E (fun v => In v us))|apply (E (fun v => In v vs))]; auto.
Qed.

(** Any function would be sound. This one ignores the order of the literals and their repetition: it mixes the least
    and the greatest of their scrambled codes. *)
Definition hash (c : clause) : int :=
  let code l := ((var l + var l + if sign l then 1 else 0) * 2654435761) land 4294967295 in
  let least := fold_left (fun h l => if code l <? h then code l else h) c 4294967295 in
  let greatest := fold_left (fun h l => if h <? code l then code l else h) c 0 in
  (least * 40503 + greatest) >> 3.

Definition same_clauses : list clause -> list clause -> bool :=
  equivalent hash (equal_lists same) (fun c d => equal_lists same c d || subset c d).

Lemma same_clauses_spec cs ds : same_clauses cs ds = true -> forall m, models m cs <-> models m ds.
Proof.
  assert (E : forall c d, equal_lists same c d = true -> c = d) by apply equal_lists_eq, same_eq.
  intros H m. eapply equivalent_spec; [exact E| |exact H].
  intros c d [->%E|?%subset_incl]%orb_true_iff; eauto using meets_incl.
Qed.
