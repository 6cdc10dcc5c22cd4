(** * The checker: shards, steps and the walk, as one fold over commands

    A sharded proof is a tree of cases on shown variables, with a proof at each leaf. Any other is a single leaf.
    A leaf may go through steps and a walk again, for a better upper bound. Its lower bound is settled by then. *)

From MicePlus Require Export Steps Walk.

Inductive command :=
| Case (v : variable)                        (* the shards with [v] false come next, then those with [v] true *)
| Begin (cube : list literal) (n room : int) (* the leaf's unit clauses, in their order; all variables are below [n] *)
| Learn (number : int) (c : clause) (hints : list int)
| Forget (number : int)
| Step (how : step)
| Root
| Move (m : move)
| Relax                                      (* [x] *)
| Weaken (numbers : list int)                (* [w] *)
| Finish.

Section Checker.
  Context {R} {A : arithmetic R}.

  (** In a relaxation, [settled] is the lower bound of the first walk. *)
  Record setting := Setting { limit : int; room : int; scratch : path; settled : option R }.

  (** The problem that the steps have left, with its lemmas apart: only those change in the walk. *)
  Record context := Context { stepped : problem R; derived : table clause }.

  Definition given (k : context) : table clause := numbered (formula_of (stepped k)).
  Definition weight (k : context) : literal -> R := weight_in (weighed (stepped k)).

  Inductive phase :=
  | Between
  | Stepping (e : setting) (s : problem R)
  | Walking (e : setting) (k : context) (s : walk R)
  | Done (a : claim R).

  Inductive case := Pending (v : variable) (cube : list literal) | Counted (a : claim R).

  Record state := State { initial : weighing R; cube : list literal; cases : list case; at_phase : phase }.

  Variables (f : formula) (w : literal -> R).

  Definition start (size : int) : option state := let? t := weigh_all w (shown f) size in Some (State t [] [] Between).

  Definition begin (t : weighing R) (assumed : list literal) (n size : int) : option phase :=
    require roomy n && forallb (small n) (clauses f) && small n assumed &&
      forallb (fun v => Uint63.ltb v n) (shown f) in
    let? (k, s) := enter_all 1%uint63 (clauses f) (no_clauses size n) in
    let? (_, s) := enter_all k (units assumed) s in
    Some (Stepping (Setting n size (blank (Uint63.mul 3 n)) None) (Problem s (empty size) [] t (shown f) one)).

  Definition root_of (e : setting) (s : problem R) : component :=
    Component (distinct (limit e) (select (is_shown (weighed s)) (ever_shown s)))
              (select (proper (scratch e)) (current (formula_of s))).

  Definition with_derived (k : context) (t : table clause) := Context (stepped k) t.

  (** What a leaf has proved, if its walk ends in [a]. *)
  Definition conclusion (e : setting) (k : context) (a : claim R) : claim R :=
    let own := scale (factor (stepped k)) a in
    Claim (match settled e with Some least => least | None => lower own end) (upper own) false.

  Definition in_shard (p : phase) (c : command) : option phase :=
    match p, c with
    | Stepping e s, Learn k c hints => require follows (scratch e) (known s) c hints in Some (Stepping e (learn s k c))
    | Stepping e s, Forget k => Some (Stepping e (forget s k))
    | Stepping e s, Step how => let? t := take_step (limit e) (scratch e) s how in Some (Stepping e t)
    | Stepping e s, Weaken ks => require is_some (settled e) in let? t := weaken s ks in Some (Stepping e t)
    | Stepping e s, Root =>
        Some (Walking e (Context (with_lemmas s (empty 1) []) (lemmas s))
                      (begin_walk (root_of e s) (blank (limit e)) (room e)))
    | Walking e k s, Learn number c hints =>
        require follows (scratch e) (look_up (given k) (derived k)) c hints in
        Some (Walking e (with_derived k (put number c (derived k))) s)
    | Walking e k s, Forget number => Some (Walking e (with_derived k (delete number (derived k))) s)
    | Walking e k s, Move m =>
        let? t := advance (weight k) (scratch e) (look_up (given k) (derived k)) s m in Some (Walking e k t)
    | Walking e k s, Relax =>
        let? a := end_walk s in
        Some (Stepping (Setting (limit e) (room e) (scratch e) (Some (lower (conclusion e k a))))
                       (with_lemmas (stepped k) (empty (room e)) []))
    | _, _ => None
    end.

  Fixpoint ascend (t : weighing R) (a : claim R) (open : list case) : state :=
    match open with
    | [] => State t [] [] (Done a)
    | Pending v cube :: above => State t (Literal v true :: cube) (Counted a :: above) Between
    | Counted b :: above => ascend t (either b a) above
    end.

  Definition obey (s : state) (c : command) : option state :=
    let enter_phase p := Some (State (initial s) (cube s) (cases s) p) in
    match at_phase s, c with
    | Between, Case v =>
        require is_shown (initial s) v in
        Some (State (initial s) (Literal v false :: cube s) (Pending v (cube s) :: cases s) Between)
    | Between, Begin assumed n size =>
        require subset assumed (cube s) && subset (cube s) assumed in
        let? p := begin (initial s) assumed n size in enter_phase p
    | Walking e k t, Finish => let? a := end_walk t in Some (ascend (initial s) (conclusion e k a) (cases s))
    | p, _ => let? q := in_shard p c in enter_phase q
    end.

  Definition verdict (s : state) : option (R * R) :=
    match at_phase s with Done a => Some (lower a, upper a) | _ => None end.

  (** The program feeds the commands to [obey] one at a time, as it reads the proof. *)
  Definition check (size : int) (commands : list command) : option (R * R) :=
    let? s := start size in let? t := repeat_rule obey commands s in verdict t.

  (** ** The invariant *)

  Context {Ord : ordered R} {W : weights w}.
  Add Ring semiring : laws.

  Definition under (cube : list literal) : component := Component (shown f) (units cube ++ clauses f).

  Definition initial_ok (t : weighing R) : Prop :=
    lists (shown f) t /\ forall l, weight_in t l = if is_shown t (var l) then w l else one.

  Fixpoint cases_ok (open : list case) (cube : list literal) : Prop :=
    match open with
    | [] => cube = []
    | Pending v outer :: above => cube = Literal v false :: outer /\ In v (shown f) /\ cases_ok above outer
    | Counted a :: above => exists v outer, cube = Literal v true :: outer /\ In v (shown f) /\
                                            bounds w True (under (Literal v false :: outer)) a /\ cases_ok above outer
    end.

  (** The problem accounts for [total]. That is the leaf's count, and in a relaxation it is at least that. *)
  Definition stands_for (e : setting) (exact total : R) : Prop :=
    match settled e with None => total = exact | Some least => nonneg least /\ least <= exact /\ exact <= total end.

  Definition leaf_ok (e : setting) (s : problem R) (cube : list literal) : Prop :=
    exists total, stands_for e (size w (under cube)) total /\ problem_ok (limit e) total s.

  Definition phase_ok (p : phase) (cube : list literal) : Prop :=
    match p with
    | Between => True
    | Stepping e s => roomy (limit e) = true /\ clean (scratch e) /\ leaf_ok e s cube
    | Walking e k s => roomy (limit e) = true /\ clean (scratch e) /\ leaf_ok e (stepped k) cube /\
        exists world : assignment -> Prop,
        (forall M, world M -> obeys M (fun j => fetch j (given k)) /\ obeys M (fun j => fetch j (derived k))) /\
        walk_ok (weight k) world (fun a => bounds w True (under cube) (conclusion e k a)) s
    | Done a => bounds w True (under []) a
    end.

  Definition state_ok (s : state) : Prop :=
    initial_ok (initial s) /\ cases_ok (cases s) (cube s) /\ phase_ok (at_phase s) (cube s).

  Lemma begin_ok t assumed cube n size p : initial_ok t -> incl assumed cube -> incl cube assumed ->
    begin t assumed n size = Some p -> phase_ok p cube.
  Proof.
    unfold begin. intros [L E] ? ? ?. accepted. split; [assumption|]. split; [intro; apply respects_blank|].
    destruct (enter_all_spec _ _ _ _ _ (no_clauses_ok _ _) Heqo) as [Ok I].
    destruct (enter_all_spec _ _ _ _ _ Ok Heqo0) as [? J]. unfold small in *. rewrite forallb_forall in *.
    eexists. split; [reflexivity|].
    split; cbn [formula_of lemmas weighed ever_shown factor limit]; auto using all_empty.
    - intros c [(l & <- & ?)%in_map_iff|[|[]]%I]%J; [cbn; rewrite andb_true_r; auto|now apply H5].
    - intros k c. now rewrite fetch_empty.
    - intros v ?%L. auto.
    - split; [auto|]. split; [intro l; rewrite E; now destruct (is_shown _ _)|]. exists (shown f). split; [assumption|].
      unfold Component.size. rewrite (count_weights (weight_in t) w) by (intros l S%L; now rewrite E, S).
      cbn [under vars body]. rewrite (count_iff w _ _ (current s0)); [ring|]. intro m. unfold models.
      setoid_rewrite J. setoid_rewrite I. setoid_rewrite in_app_iff. setoid_rewrite in_map_iff. cbn.
      split; intros M c C; apply M; (destruct C as [(l & ? & ?)|]; [left; exists l; auto|tauto]).
  Qed.

  Lemma obeys_look_up M a b : obeys M (fun j => fetch j a) /\ obeys M (fun j => fetch j b) -> obeys M (look_up a b).
  Proof. intros [F L] k c. unfold look_up. destruct (fetch k a) eqn:E; [intros [= <-]|]; eauto. Qed.

  Lemma leaf_weights e k cube : leaf_ok e (stepped k) cube -> weights (weight k).
  Proof. intros (total & _ & Ok). apply Ok. Qed.

  Lemma conclusion_ok e k cube v c a : weights v -> nonneg (factor (stepped k)) ->
    stands_for e (size w (under cube)) (factor (stepped k) * size v c) -> bounds v True c a ->
    bounds w True (under cube) (conclusion e k a).
  Proof.
    unfold stands_for, conclusion. intros ? ? S []. destruct (settled e); cbn [scale lower upper].
    - destruct S as (? & ? & S). split; cbn [lower upper witnessed]; auto; [easy|].
      intro. apply (below_trans _ _ _ S). auto using below_scale.
    - split; cbn [lower upper witnessed]; rewrite <- ?S; auto using below_scale. easy.
  Qed.

  Lemma root_ok e s cube p : phase_ok (Stepping e s) cube -> in_shard (Stepping e s) Root = Some p -> phase_ok p cube.
  Proof.
    intros (Roomy & Clean & total & Stands & Ok) [= <-].
    destruct (accounted _ _ _ Ok) as (K & Weights & vs & L & Total).
    set (cs := current (formula_of s)) in *. do 2 (split; [assumption|]).
    split; [exists total; split; [assumption|now apply unlearned_ok]|]. exists (pairs (limit e) cs). split.
    - intros X P. split; intros k c E; [|eapply Ok; eassumption].
      apply (known_valid _ _ s k c Ok); [|assumption]. unfold known, look_up. unfold given in E. cbn in E.
      now rewrite E.
    - destruct (distinct_spec (limit e) (select (is_shown (weighed s)) (ever_shown s))) as [N I].
      setoid_rewrite In_select in I. unfold weight. cbn [stepped with_lemmas weighed]. apply begin_walk_ok.
      + split; [assumption|]. intros _ m M%models_proper; [|assumption]. exists (pair (limit e) m m).
        split; [exists m, m; auto|]. split; [apply respects_blank|]. split.
        * intros c []%In_select. apply meets_small; [now apply Ok|auto].
        * intros v [_ []%Ok]%I. symmetry. now apply pair_first.
      + intros a B. apply (bounds_same _ _ _ (Component vs cs)) in B.
        * subst total. revert B. now apply conclusion_ok.
        * apply NoDup_Permutation; [assumption|apply L|]. intro v. cbn [root_of vars]. rewrite I, (proj2 L).
          split; [tauto|]. intro. split; [now apply Ok|assumption].
        * intro m. now apply models_proper.
  Qed.

  Lemma stepping_ok e s c q cube :
    phase_ok (Stepping e s) cube -> in_shard (Stepping e s) c = Some q -> phase_ok q cube.
  Proof.
    intros Ok E. destruct c; try discriminate; try (eapply root_ok; eassumption).
    all: cbn [in_shard] in E; destruct Ok as (? & ? & total & Stands & Ok); accepted; do 2 (split; [assumption|]).
    1-3: exists total; split; [assumption|].
    - eapply learn_ok, follows_valid; eassumption.
    - now apply forget_ok.
    - eapply take_step_ok; eassumption.
    - destruct (weaken_ok _ _ _ _ _ Ok Heqo) as (more & ? & ?). exists more. split; [|assumption].
      unfold stands_for in *. destruct (settled e); [|easy]. intuition eauto using below_trans.
  Qed.

  Lemma walking_ok e k s c q cube :
    phase_ok (Walking e k s) cube -> in_shard (Walking e k s) c = Some q -> phase_ok q cube.
  Proof.
    intros (? & ? & Leaf & world & V & Ok) E. pose proof (leaf_weights _ _ _ Leaf).
    destruct c; try discriminate; cbn [in_shard] in E; accepted; do 2 (split; [assumption|]).
    1-3: split; [assumption|]; exists world.
    - split; [|assumption]. intros M HM%V. split; [apply HM|].
      apply (all_put (meets M)); [eauto using follows_spec, obeys_look_up|exact (proj2 HM)].
    - split; [|assumption]. intros M HM%V. split; [apply HM|]. apply (all_delete (meets M)). exact (proj2 HM).
    - split; [assumption|]. eapply advance_ok; try eassumption. auto using obeys_look_up.
    - destruct Leaf as (total & Stands & ?). exists total. split; [|now apply unlearned_ok].
      destruct (end_walk_ok _ _ _ _ _ Ok Heqo). do 2 (split; [assumption|]).
      unfold stands_for in Stands. destruct (settled e); [apply Stands|now apply below_eq].
  Qed.

  Lemma in_shard_ok p c q cube : phase_ok p cube -> in_shard p c = Some q -> phase_ok q cube.
  Proof. destruct p; [easy|apply stepping_ok|apply walking_ok|easy]. Qed.

  Lemma ascend_ok t open : initial_ok t -> forall a cube, cases_ok open cube -> bounds w True (under cube) a ->
    state_ok (ascend t a open).
  Proof.
    intro. induction open as [|[v outer|b] above IH]; cbn [cases_ok ascend]; intros a cube.
    - intros -> ?. now split.
    - intros (-> & ? & ?) ?. split; [assumption|]. cbn. eauto 8.
    - intros (v & outer & -> & ? & ? & ?) ?. apply (IH _ outer); [assumption|].
      now apply (bounds_either w _ _ (Literal v true)).
  Qed.

  Lemma obey_ok s c t : state_ok s -> obey s c = Some t -> state_ok t.
  Proof.
    intros (Initial & Cases & Phase). unfold obey.
    assert (Inner : (let? q := in_shard (at_phase s) c in Some (State (initial s) (cube s) (cases s) q)) = Some t ->
      state_ok t).
    { intro. accepted. repeat (split; [assumption|]). eapply in_shard_ok; eassumption. }
    destruct (at_phase s), c; try exact Inner; clear Inner; intro; accepted.
    - split; [assumption|]. apply Initial in Heqb. cbn. auto.
    - repeat (split; [assumption|]). eapply begin_ok; [| | |eassumption]; auto using subset_incl.
    - destruct Phase as (_ & _ & _ & world & _ & Ok). eapply ascend_ok; try eassumption.
      exact (end_walk_ok _ _ _ _ _ Ok Heqo).
  Qed.

  Theorem check_sound size commands lo hi : check size commands = Some (lo, hi) ->
    lo <= weighted_count zero one plus times w f /\ weighted_count zero one plus times w f <= hi.
  Proof.
    unfold check, start, verdict. destruct (weigh_all _ _ _) as [t|] eqn:I; [|easy]. apply weigh_all_spec in I.
    destruct (repeat_rule _ _ _) as [s|] eqn:E; [|easy].
    apply (repeat_rule_keeps state_ok _ obey_ok) in E as (_ & _ & P); [|now split].
    intro. accepted. rewrite count_spec by apply I. destruct P. auto.
  Qed.
End Checker.

Arguments state : clear implicits.
