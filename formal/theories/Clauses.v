(** * The clauses of the formula, as the steps change them, and the rule RAT *)

From MicePlus Require Export Table Index Hints.

(** [numbers] and [occurs] may list clauses that are gone. *)
Record store := Store { numbered : table clause; numbers : list int; occurs : table (list int) }.

Definition listed (t : table (list int)) (v : variable) : list int :=
  match fetch v t with Some ks => ks | None => [] end.
Definition look_in (s : store) : numbering := fun k => fetch k (numbered s).
Definition current (s : store) : list clause := collect (look_in s) (numbers s).

Definition no_clauses (clauses variables : int) : store := Store (empty clauses) [] (empty variables).

Definition note (k : int) (t : table (list int)) (l : literal) := replace (var l) (k :: listed t (var l)) t.

Definition enter (k : int) (c : clause) (s : store) : option store :=
  require negb (is_some (look_in s k)) in
  Some (Store (put k c (numbered s)) (k :: numbers s) (fold_left (note k) c (occurs s))).

Definition erase (k : int) (s : store) : store := Store (delete k (numbered s)) (numbers s) (occurs s).

Definition store_ok (s : store) : Prop :=
  forall k c, look_in s k = Some c -> In k (numbers s) /\ forall l, In l c -> In k (listed (occurs s) (var l)).

Lemma In_current s c : store_ok s -> In c (current s) <-> exists k, look_in s k = Some c.
Proof. intro H. unfold current. rewrite In_collect. firstorder. Qed.

Lemma obeys_current s m : store_ok s -> models m (current s) <-> obeys m (look_in s).
Proof. intro H. unfold models, obeys. setoid_rewrite (In_current s _ H). firstorder. Qed.

Lemma no_clauses_ok a b : store_ok (no_clauses a b).
Proof. intros k c. unfold look_in. cbn [numbered no_clauses]. now rewrite fetch_empty. Qed.

Lemma listed_note k j v c : forall t,
  In j (listed t v) \/ j = k /\ In v (map var c) -> In j (listed (fold_left (note k) c t) v).
Proof.
  induction c as [|l c IH]; cbn [fold_left map In]; intros t H; [tauto|]. apply IH. unfold note, listed at 1.
  rewrite fetch_replace. destruct (eqb_reflect v (var l)) as [->|]; [cbn [In]|fold (listed t v)]; intuition congruence.
Qed.

Lemma enter_spec k c s t : store_ok s -> enter k c s = Some t ->
  store_ok t /\ forall d, In d (current t) <-> In d (c :: current s).
Proof.
  unfold enter. intros Ok E. destruct (look_in s k) eqn:New; [easy|]. injection E as E.
  assert (L : forall j, look_in t j = if Uint63.eqb j k then Some c else look_in s j).
  { intro. subst t. apply fetch_put. }
  assert (Ok' : store_ok t).
  { intros j d. rewrite L. subst t. cbn [numbers occurs In]. destruct (eqb_reflect j k) as [->|].
    - intros [= <-]. auto 6 using listed_note, in_map.
    - intros []%Ok. auto 6 using listed_note. }
  split; [assumption|]. intro d. cbn [In]. rewrite !In_current by assumption. setoid_rewrite L. split.
  - intros [j ?]. destruct (Uint63.eqb j k); [left; congruence|eauto].
  - intros [->|[j ?]]; [exists k; now rewrite Uint63.eqb_refl|]. exists j.
    destruct (eqb_reflect j k) as [->|]; congruence.
Qed.

Lemma erase_spec k c s : store_ok s -> look_in s k = Some c ->
  store_ok (erase k s) /\ forall d, In d (current s) <-> In d (c :: current (erase k s)).
Proof.
  intros Ok Old. assert (L : forall j, look_in (erase k s) j = if Uint63.eqb j k then None else look_in s j).
  { intro. apply fetch_delete. }
  assert (Ok' : store_ok (erase k s)) by (intros j d; rewrite L; destruct (Uint63.eqb j k); [easy|apply Ok]).
  split; [assumption|]. intro d. cbn [In]. rewrite !In_current by assumption. setoid_rewrite L. split.
  - intros [j ?]. destruct (Uint63.eqb j k) eqn:E; [apply Uint63.eqb_spec in E; left; congruence|].
    right. exists j. now rewrite E.
  - intros [->|[j ?]]; [eauto|]. destruct (Uint63.eqb j k); [easy|eauto].
Qed.

(** Numbers the clauses from [k] on. *)
Fixpoint enter_all (k : int) (cs : list clause) (s : store) : option (int * store) :=
  match cs with [] => Some (k, s) | c :: cs => let? t := enter k c s in enter_all (Uint63.add k 1) cs t end.

Lemma enter_all_spec cs : forall k s j t, store_ok s -> enter_all k cs s = Some (j, t) ->
  store_ok t /\ forall d, In d (current t) <-> In d cs \/ In d (current s).
Proof.
  induction cs as [|c cs IH]; cbn [enter_all In]; intros k s j t Ok E; accepted; [split; [assumption|tauto]|].
  destruct (enter_spec _ _ _ _ Ok Heqo) as [Ok' I]. destruct (IH _ _ _ _ Ok' E) as [? J].
  split; [assumption|]. intro. rewrite J, I. cbn [In]. tauto.
Qed.

(** The number of a clause, and the hints for the resolvent with it. *)
Definition group : Type := int * list int.

(** If clause [k] resolves with [c] on [pivot], the resolvent follows by the hints of its group. *)
Definition resolves (scratch : path) (s : store) (pivot : literal) (c : clause) (groups : index group) (k : int) :=
  let opposite := neg pivot in
  let resolvent d := collect_onto (fun l => if same l opposite then None else Some l) d c in
  let hints k := match lookup k groups with (_, found) :: _ => found | [] => [] end in
  match look_in s k with
  | Some d => negb (has opposite d) || follows scratch (look_in s) (resolvent d) (hints k)
  | None => true
  end.

Definition rat (scratch : path) (s : store) (pivot : literal) (c : clause) (groups : list group) : bool :=
  has pivot c && forallb (resolves scratch s pivot c (index_by fst groups)) (listed (occurs s) (var pivot)).

Lemma rat_spec scratch s pivot c groups m : clean scratch -> store_ok s -> rat scratch s pivot c groups = true ->
  models m (current s) -> meets m c \/ models (update m pivot) (c :: current s).
Proof.
  intros Clean Ok [P%has_In H]%andb_true_iff M. destruct (meets_dec m c) as [|N]; [auto|right].
  apply models_cons. split; [exists pivot; auto using holds_update|]. intros d I.
  enough (exists l, In l d /\ l <> neg pivot /\ holds m l) as (l & ? & ? & ?) by (exists l; auto using update_keeps).
  destruct (has (neg pivot) d) eqn:D.
  - apply In_current in I as [k K]; [|assumption]. rewrite forallb_forall in H.
    specialize (H k (proj2 (Ok k d K) (neg pivot) (proj1 (has_In _ _) D))). unfold resolves in H. rewrite K, D in H.
    apply (follows_spec m) in H as (l & [?|(x & ? & E)]%In_collect_onto & ?); [destruct N; now exists l| |assumption|].
    + accepted. exists l. rewrite <- same_eq. intuition congruence.
    + now apply obeys_current.
  - destruct (M d I) as (l & L & ?). exists l. repeat split; auto. intros ->. apply has_In in L. congruence.
Qed.
