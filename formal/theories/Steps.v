(** * Preprocessing: the steps before a root branch *)

From MicePlus Require Export Clauses Twins Shown.

Inductive step :=
| Mirror (number of : int)                                                          (* [t] *)
| Link (number : int) (l : literal)                                                 (* [q] *)
| Add (number : int) (c : clause) (hints : list int)                                (* [a] *)
| Erase (number : int) (hints : list int)                                           (* [e] *)
| AddRat (number : int) (pivot : literal) (c : clause) (groups : list group)        (* [ra]; [c] holds the pivot *)
| EraseRat (number : int) (pivot : literal) (groups : list group)                   (* [re] *)
| Hide (x : variable) (reason : int)                                                (* [h] *)
| Show (x : variable) (reason : int)                                                (* [v] *)
| HideUnit (l : literal) (reason : int)                                             (* [hu] *)
| HideEquivalent (x l : literal) (forth back : int).                                (* [he] *)

(** A hint names a clause of the formula or a lemma. *)
Definition look_up (formula lemmas : table clause) : numbering :=
  fun k => match fetch k formula with None => fetch k lemmas | found => found end.

Section Steps.
  Context {R} {A : arithmetic R}.

  (** [learned] and [ever_shown] list all lemmas and shown variables, and may list more. *)
  Record problem := Problem {
    formula_of : store; lemmas : table clause; learned : list int;
    weighed : weighing R; ever_shown : list variable; factor : R }.

  Definition known (s : problem) : numbering := look_up (numbered (formula_of s)) (lemmas s).

  Definition with_lemmas s t ks := Problem (formula_of s) t ks (weighed s) (ever_shown s) (factor s).
  Definition with_formula s f := Problem f (lemmas s) (learned s) (weighed s) (ever_shown s) (factor s).
  Definition with_weights s t vs k := Problem (formula_of s) (lemmas s) (learned s) t vs k.

  Definition learn (s : problem) (k : int) (c : clause) := with_lemmas s (put k c (lemmas s)) (k :: learned s).
  Definition forget (s : problem) (k : int) := with_lemmas s (delete k (lemmas s)) (learned s).
  Definition forget_all (s : problem) := with_lemmas s (fold_left (fun t k => delete k t) (learned s) (lemmas s)) [].

  (** [w]. It is no [step], since it does not keep the count. *)
  Definition weaken (s : problem) (ks : list int) : option problem :=
    let? g := repeat_rule (fun f k => require is_some (look_in f k) in Some (erase k f)) ks (formula_of s) in
    Some (with_formula (forget_all s) g).

  Definition hide (s : problem) (l : literal) : problem :=
    let k := factor s * weight_in (weighed s) l in with_weights s (delete (var l) (weighed s)) (ever_shown s) k.

  Variables (n : int) (scratch : path).

  Definition take_step (s : problem) (how : step) : option problem :=
    let f := formula_of s in
    let t := weighed s in
    match how with
    | Mirror k j => let? c := known s j in Some (learn s k (mirror n c))
    | Link k l => require Uint63.ltb (var l) n in Some (learn s k (link_clause n l))
    | Add k c hints =>
        require small n c && follows scratch (known s) c hints in let? g := enter k c f in Some (with_formula s g)
    | Erase k hints =>
        let? c := look_in f k in
        let g := erase k f in require follows scratch (look_in g) c hints in Some (with_formula s g)
    | AddRat k pivot c groups =>
        require small n c && negb (is_shown t (var pivot)) && rat scratch f pivot c groups in
        let? g := enter k c f in Some (with_formula (forget_all s) g)
    | EraseRat k pivot groups =>
        let? c := look_in f k in
        let g := erase k f in
        require negb (is_shown t (var pivot)) && rat scratch g pivot c groups in Some (with_formula (forget_all s) g)
    | Hide x k =>
        let? c := known s k in
        require is_shown t x && equal (weight_in t (Literal x false)) (weight_in t (Literal x true)) &&
                defines n (is_shown t) x c in
        Some (hide s (Literal x true))
    | Show x k =>
        let? c := known s k in
        require Uint63.ltb x n && negb (is_shown t x) && defines n (is_shown t) x c in
        Some (with_weights s (weigh (fun _ => one) x t) (x :: ever_shown s) (factor s))
    | HideUnit l k => let? c := known s k in require is_shown t (var l) && subset c [l] in Some (hide s l)
    | HideEquivalent x l forth back =>
        let? c := known s forth in let? d := known s back in
        require is_shown t (var x) && is_shown t (var l) && negb (Uint63.eqb (var x) (var l)) &&
                subset c [neg x; l] && subset d [x; neg l] in
        Some (with_weights s (fold_weights x l t) (ever_shown s) (factor s))
    end.

  (** ** The invariant *)

  Context {Ord : ordered R}.
  Variable total : R.
  Hypothesis Roomy : roomy n = true.
  Hypothesis Clean : clean scratch.

  Record problem_ok (s : problem) : Prop := {
    stored : store_ok (formula_of s);
    all_small : forall c, In c (current (formula_of s)) -> small n c = true;
    lemmas_valid : all (valid n (current (formula_of s))) (lemmas s);
    lemmas_listed : forall k c, fetch k (lemmas s) = Some c -> In k (learned s);
    shown_listed : forall v, is_shown (weighed s) v = true -> In v (ever_shown s) /\ Uint63.ltb v n = true;
    accounted : accounts total (factor s) (weighed s) (current (formula_of s)) }.

  Lemma known_valid s k c : problem_ok s -> known s k = Some c -> valid n (current (formula_of s)) c.
  Proof.
    intros []. unfold known, look_up. destruct (fetch k (numbered _)) eqn:E; [|apply lemmas_valid0].
    intros [= ->] X (M & M' & HM & _ & ->). assert (In c (current (formula_of s))) by (apply In_current; eauto).
    apply meets_small; auto.
  Qed.

  Lemma follows_valid s c hints :
    problem_ok s -> follows scratch (known s) c hints = true -> valid n (current (formula_of s)) c.
  Proof.
    intros Ok F X ?. eapply follows_spec; [eassumption| |eassumption]. intros k d ?. eapply known_valid; eauto.
  Qed.

  Lemma valid_small cs c m : valid n cs c -> small n c = true -> models m cs -> meets m c.
  Proof. intros V S ?. apply (meets_small n m m c S), V. exists m, m. auto. Qed.

  Lemma known_subset s k c d m : problem_ok s -> known s k = Some c -> subset c d = true ->
    (forall l, In l d -> is_shown (weighed s) (var l) = true) -> models m (current (formula_of s)) -> meets m d.
  Proof.
    intros Ok K I%subset_incl S. apply valid_small.
    - intros X ?. eapply meets_incl, known_valid; eassumption.
    - apply forallb_forall. intros l ?. now apply Ok, S.
  Qed.

  Lemma learn_ok s k c : problem_ok s -> valid n (current (formula_of s)) c -> problem_ok (learn s k c).
  Proof.
    intros [] ?. split; cbn [learn with_lemmas formula_of lemmas learned In]; auto using all_put.
    intros j d. rewrite fetch_put. destruct (eqb_reflect j k); eauto.
  Qed.

  Lemma forget_ok s k : problem_ok s -> problem_ok (forget s k).
  Proof.
    intros []. split; cbn [forget with_lemmas formula_of lemmas learned]; auto using all_delete.
    intros j d. rewrite fetch_delete. destruct (Uint63.eqb j k); [easy|eauto].
  Qed.

  Lemma unlearned_ok s size : problem_ok s -> problem_ok (with_lemmas s (empty size) []).
  Proof. intros []. split; try assumption; intros k c; cbn [with_lemmas lemmas]; now rewrite fetch_empty. Qed.

  Lemma forget_all_spec s k : problem_ok s -> fetch k (lemmas (forget_all s)) = None.
  Proof.
    intros [_ _ _ L _ _]. specialize (L k). cbn [forget_all with_lemmas lemmas]. revert L. generalize (lemmas s).
    induction (learned s) as [|j js IH]; cbn [fold_left In]; intros t L;
      [destruct (fetch k t); [now destruct (L _ eq_refl)|easy]|].
    apply IH. intro c. rewrite fetch_delete. destruct (eqb_reflect k j); [easy|]. intros [|]%L; congruence.
  Qed.

  (** [g] has the clauses of [f] and [c]. *)
  Definition one_more (c : clause) (f g : store) : Prop := forall d, In d (current g) <-> In d (c :: current f).

  Lemma one_more_models c f g m : one_more c f g -> models m (current g) <-> meets m c /\ models m (current f).
  Proof. intro H. rewrite <- models_cons. unfold models. now setoid_rewrite (H _). Qed.

  Lemma same_models_ok s g : problem_ok s -> store_ok g -> (forall c, In c (current g) -> small n c = true) ->
    (forall m, models m (current g) <-> models m (current (formula_of s))) -> problem_ok (with_formula s g).
  Proof.
    intros [] ? ? E. split; cbn [with_formula formula_of lemmas learned weighed factor]; auto.
    - intros k c V%lemmas_valid0 X (M & M' & ?%E & ?%E & ?). apply V. exists M, M'. auto.
    - revert accounted0. apply accounts_clauses; intros m ?%E; now exists m.
  Qed.

  Lemma rat_accounts k t f g pivot c groups : store_ok f -> one_more c f g -> is_shown t (var pivot) = false ->
    rat scratch f pivot c groups = true -> accounts total k t (current f) <-> accounts total k t (current g).
  Proof.
    intros Ok More Hidden Rat.
    assert (forall m, models m (current g) -> exists m', models m' (current f) /\ alike t m m').
    { intros m []%(one_more_models _ _ _ _ More). now exists m. }
    assert (forall m, models m (current f) -> exists m', models m' (current g) /\ alike t m m').
    { intros m M.
      destruct (rat_spec _ _ _ _ _ m Clean Ok Rat M) as [?|?%models_cons]; [exists m|exists (update m pivot)].
      all: rewrite (one_more_models _ _ _ _ More); split; try easy.
      intros v ?. unfold update. destruct (eqb_reflect v (var pivot)); congruence. }
    split; now apply accounts_clauses.
  Qed.

  Lemma no_lemmas_ok s g : problem_ok s -> store_ok g -> (forall c, In c (current g) -> small n c = true) ->
    accounts total (factor s) (weighed s) (current g) -> problem_ok (with_formula (forget_all s) g).
  Proof.
    intros Ok ? ? ?.
    split; try assumption; [| |apply Ok]; intros k c; cbn [with_formula lemmas]; now rewrite forget_all_spec.
  Qed.

  Lemma weights_ok s t vs k : problem_ok s -> (forall v, is_shown t v = true -> In v vs /\ Uint63.ltb v n = true) ->
    accounts total k t (current (formula_of s)) -> problem_ok (with_weights s t vs k).
  Proof. intros [] ? ?. now split. Qed.

  Lemma hide_ok s l :
    problem_ok s -> is_shown (weighed s) (var l) = true -> defined (weighed s) (current (formula_of s)) (var l) ->
    (forall m, models m (current (formula_of s)) ->
      weight_in (weighed s) (Literal (var l) (m (var l))) = weight_in (weighed s) l) ->
    problem_ok (hide s l).
  Proof.
    intros Ok ? ? ?. apply weights_ok, accounts_hide, Ok; auto. intro v. rewrite is_shown_delete.
    intros [_ ?]%andb_true_iff. now apply Ok.
  Qed.

  Lemma take_step_ok s how t : problem_ok s -> take_step s how = Some t -> problem_ok t.
  Proof.
    intro Ok. pose proof (stored s Ok) as Stored. pose proof (all_small s Ok) as Small.
    destruct how; cbn [take_step]; intro; accepted.
    - eapply learn_ok, mirror_valid, known_valid; eassumption.
    - now apply learn_ok, link_valid.
    - destruct (enter_spec _ _ _ _ Stored Heqo) as [? More]. apply same_models_ok; auto; [intros d [<-|]%More; auto|].
      intro m. rewrite (one_more_models _ _ _ _ More). intuition eauto using valid_small, follows_valid.
    - destruct (erase_spec _ _ _ Stored Heqo) as [? More].
      apply same_models_ok; auto; [intros; apply Small, More; now right|].
      intro m. rewrite (one_more_models _ _ _ m More). intuition. eapply follows_spec; try eassumption.
      now apply obeys_current.
    - destruct (enter_spec _ _ _ _ Stored Heqo) as [? More]. apply no_lemmas_ok; auto; [intros d [<-|]%More; auto|].
      eapply (rat_accounts _ _ (formula_of s)), Ok; eassumption.
    - destruct (erase_spec _ _ _ Stored Heqo) as [? More].
      apply no_lemmas_ok; auto; [intros; apply Small, More; now right|].
      eapply (rat_accounts _ _ _ (formula_of s)), Ok; eassumption.
    - apply hide_ok; auto; cbn [var].
      + intros m m'. eapply defines_spec; eauto using known_valid. now apply Ok.
      + intros m _. destruct (m x); auto using equal_eq.
    - apply weights_ok, accounts_show, Ok; auto.
      + intro v. rewrite is_shown_weigh. intros [->%Uint63.eqb_spec|[]%Ok]%orb_true_iff; cbn; auto.
      + intros m m'. eapply defines_spec; eauto using known_valid.
    - assert (U : forall m, models m (current (formula_of s)) -> m (var l) = sign l).
      { intros m (? & [<-|[]] & ?)%(known_subset s reason l0 [l]); auto. now intros ? [<-|[]]. }
      apply hide_ok; auto; [intros m m' ->%U ->%U; auto|]. intros m ->%U. now destruct l.
    - apply weights_ok, accounts_fold, Ok; auto using eqb_false_correct.
      + intro v. rewrite is_shown_fold, is_shown_delete by assumption. intros [_ ?]%andb_true_iff. now apply Ok.
      + intros m M. assert (meets m [neg x; l] /\ meets m [x; neg l]) as [F B].
        { split; [eapply (known_subset s forth)|eapply (known_subset s back)]; eauto; now intros ? [<-|[<-|[]]]. }
        rewrite !meets_cons, holds_neg in F, B. pose proof (meets_nil m). tauto.
  Qed.
End Steps.

Arguments problem : clear implicits.

Lemma weaken_ok {R} `{ordered R} n total s ks t : problem_ok n total s -> weaken s ks = Some t ->
  exists more, total <= more /\ problem_ok n more t.
Proof.
  unfold weaken. intros Ok ?. accepted.
  apply (repeat_rule_keeps (fun g => store_ok g /\ incl (current g) (current (formula_of s)))) in Heqo as [? I].
  - destruct (accounts_weaker _ _ _ _ _ I (accounted _ _ _ Ok)) as (more & ? & ?). exists more. split; [assumption|].
    split; try assumption; [intros c ?%I; now apply Ok| | |apply Ok].
    all: intros k c; cbn [with_formula lemmas]; now rewrite (forget_all_spec n total).
  - intros f k g [Stored I]. destruct (look_in f k) eqn:E; [|easy]. intros [= <-].
    destruct (erase_spec _ _ _ Stored E) as [? More]. split; [assumption|]. intros d ?. apply I, More. now right.
  - split; [apply Ok|apply incl_refl].
Qed.
