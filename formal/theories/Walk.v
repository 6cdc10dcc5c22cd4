(** * The walk: branches and parts, as moves of a stack machine

    Inside a split of two parts or more, upper bounds are guarded by "the component that was split has a model". If the
    split ends with a witness, the guard is met. If not, the parts that were named inside it are retracted, and their
    slots are used again. *)

From Coq Require Import ZArith ZifyUint63 ZifyBool.
From MicePlus Require Export Table Reductions Pieces.

Inductive move :=
| Conflicting (reason : int)                    (* [z] *)
| Imply (reasons : list int)                    (* [b] and [o] begin so *)
| Block (pivot : literal)
| Free                                          (* no part: no clause is left *)
| Release (free : list variable)                (* one part, of the other variables *)
| Split (how : plan)                            (* more parts: [Take] comes before each, and [Close] after all *)
| Take (labels : list int)
| Close
| Name                                          (* keep this part, in the slot that is next when it closes *)
| Decide (l : literal)
| Kernel (es : list equivalence)
| Unknown
| Witness (a : list literal)
| Reuse (slot : int)
| Return                                        (* hand a claim to the top frame *)
| Discard (slot : int).

Section Walk.
  Context {R} {A : arithmetic R}.

  (** A split under way. [first] is the slot of the first part that is named inside it. *)
  Record join := Join { so_far : claim R; rest : pieces; join_path : path; first : int }.

  Inductive frame :=
  | Times (k : R)
  | Named (c : component)
  | Else (l : literal) (c : component) (p : path)
  | Plus (a : claim R)
  | Inside (j : join).

  Inductive mode := Goal (c : component) (p : path) | Proved (a : claim R) | Joining (j : join).

  (** The parts in the slots below [next] may be reused. *)
  Record walk := Walk { now : mode; stack : list frame; parts : table (component * claim R); next : int }.

  Definition joined (j : join) (a : claim R) : join := Join (both (so_far j) a) (rest j) (join_path j) (first j).

  Variables (w : literal -> R) (scratch : path) (look : numbering).

  Definition on_goal (s : walk) (c : component) (p : path) (m : move) : option walk :=
    let proved a := Some (Walk (Proved a) (stack s) (parts s) (next s)) in
    let push f d q := Some (Walk (Goal d q) (f :: stack s) (parts s) (next s)) in
    match m with
    | Conflicting k => let? d := look k in require within p d [] in proved nothing
    | Imply reasons =>
        let? q := repeat_rule (imply look) reasons p in let (k, d) := restrict w q c in push (Times k) d q
    | Block pivot => let? d := drop_blocked pivot c in push (Times one) d p
    | Free => require is_nil (body c) in proved (exactly (weight_of_all w (vars c)))
    | Release vs =>
        let? (d, free) := release (unmarked (mark scratch vs)) c in push (Times (weight_of_all w free)) d p
    | Split how =>
        let? t := divide scratch how c in
        Some (Walk (Joining (Join (exactly one) t p (next s))) (stack s) (parts s) (next s))
    | Name => push (Named c) c p
    | Decide l =>
        require member (var l) (vars c) in push (Else l c p) (assuming (neg l) c) (assign p (var l) (negb (sign l)))
    | Kernel es => let? (k, d) := kernel w scratch look p es c in push (Times k) d p
    | Unknown => proved (Claim zero (weight_of_all w (vars c)) false)
    | Witness a =>
        let m := override (fold_left (fun q l => assign q (var l) (sign l)) a scratch) (fun _ => false) in
        require test m (body c) in proved (Claim (weight_of w (vars c) m) (weight_of_all w (vars c)) true)
    | Reuse slot =>
        let? (d, a) := fetch slot (parts s) in
        require Uint63.ltb slot (next s) && same_variables (vars d) (vars c) && same_clauses (body d) (body c) in
        proved a
    | _ => None
    end.

  Definition on_return (s : walk) (a : claim R) : option walk :=
    match stack s with
    | [] => None
    | Times k :: below => Some (Walk (Proved (scale k a)) below (parts s) (next s))
    | Named c :: below =>
        let later := Uint63.add (next s) 1 in
        require Uint63.ltb (next s) later in Some (Walk (Proved a) below (replace (next s) (c, a) (parts s)) later)
    | Else l c p :: below =>
        Some (Walk (Goal (assuming l c) (assign p (var l) (sign l))) (Plus a :: below) (parts s) (next s))
    | Plus b :: below => Some (Walk (Proved (either b a)) below (parts s) (next s))
    | Inside j :: below => Some (Walk (Joining (joined j a)) below (parts s) (next s))
    end.

  Definition on_join (s : walk) (j : join) (m : move) : option walk :=
    match m with
    | Take labels =>
        let (c, t) := take_all labels void (rest j) in
        let others := Join (so_far j) t (join_path j) (first j) in
        Some (Walk (Goal c (join_path j)) (Inside others :: stack s) (parts s) (next s))
    | Close =>
        let c := gather (rest j) in
        require is_nil (body c) in
        let a := both (so_far j) (exactly (weight_of_all w (vars c))) in
        Some (Walk (Proved a) (stack s) (parts s) (if witnessed a then next s else first j))
    | _ => None
    end.

  Definition advance (s : walk) (m : move) : option walk :=
    match m, now s with
    | Discard slot, _ => Some (Walk (now s) (stack s) (delete slot (parts s)) (next s))
    | Return, Proved a => on_return s a
    | _, Goal c p => on_goal s c p m
    | _, Joining j => on_join s j m
    | _, _ => None
    end.

  Definition begin_walk (root : component) (p : path) (size : int) : walk :=
    Walk (Goal root p) [] (empty size) 0%uint63.

  Definition end_walk (s : walk) : option (claim R) :=
    match now s, stack s with Proved a, [] => Some a | _, _ => None end.

  (** ** The invariant *)

  Context {Ord : ordered R} {W : weights w}.
  Add Ring semiring : laws.

  (** [wanted] is what a claim about the root must give. *)
  Variables (world : assignment -> Prop) (wanted : claim R -> Prop).

  (** The guard of the part in each slot. The open frames are under all of them. *)
  Definition guards := Z -> Prop.
  Definition always (G : guards) : Prop := forall i, G i.

  (** From [floor] on, a slot's guard is the whole one. *)
  Definition settled (G : guards) (floor : Z) : Prop := forall i, (floor <= i)%Z -> G i -> always G.

  Definition guarded (G : guards) (from : Z) (c : component) : guards :=
    fun i => G i /\ ((from <= i)%Z -> satisfiable (body c)).

  Lemma always_guarded G from c : always (guarded G from c) <-> always G /\ satisfiable (body c).
  Proof. split; [intro H; split; [intro; apply H|apply (H from); lia]|]. intros [] i. split; auto. Qed.

  Definition join_ok (below : component -> guards -> Z -> Prop) (j : join) (G : guards) (floor : Z) : Prop :=
    exists whole G0 floor0 others,
      below whole G0 floor0 /\ settled G0 floor0 /\ (floor0 <= floor)%Z /\ floor = to_Z (first j) /\
      G = guarded G0 floor whole /\ partition_of (rest j) others /\
      ready world (always G) (join_path j) others /\ (always G -> satisfiable (body others)) /\
      forall a, bounds w (always G) others a -> bounds w (always G) whole (both (so_far j) a).

  (** The stack is waiting for a claim about [c]. *)
  Fixpoint awaits (frames : list frame) (c : component) (G : guards) (floor : Z) : Prop :=
    match frames with
    | [] => forall a, bounds w (always G) c a -> wanted a
    | Times k :: below =>
        exists d, awaits below d G floor /\ forall a, bounds w (always G) c a -> bounds w (always G) d (scale k a)
    | Named d :: below => d = c /\ NoDup (vars c) /\ awaits below c G floor
    | Else l d p :: below =>
        c = assuming (neg l) d /\ In (var l) (vars d) /\ ready world (always G) p d /\ awaits below d G floor
    | Plus b :: below =>
        exists d, awaits below d G floor /\ forall a, bounds w (always G) c a -> bounds w (always G) d (either b a)
    | Inside j :: below => forall a, bounds w (always G) c a -> join_ok (awaits below) (joined j a) G floor
    end.

  Definition mode_ok (m : mode) (frames : list frame) (G : guards) (floor : Z) : Prop :=
    match m with
    | Goal c p => ready world (always G) p c /\ awaits frames c G floor
    | Proved a => exists c, bounds w (always G) c a /\ awaits frames c G floor
    | Joining j => join_ok (awaits frames) j G floor
    end.

  Definition parts_ok (t : table (component * claim R)) (limit : int) (G : guards) : Prop :=
    forall i c a, (to_Z i < to_Z limit)%Z -> fetch i t = Some (c, a) -> NoDup (vars c) /\ bounds w (G (to_Z i)) c a.

  Inductive walk_ok (s : walk) : Prop :=
    WalkOk G floor : settled G floor -> (floor <= to_Z (next s))%Z -> parts_ok (parts s) (next s) G ->
                     mode_ok (now s) (stack s) G floor -> walk_ok s.

  Lemma parts_guard t limit limit' (G G' : guards) : (to_Z limit' <= to_Z limit)%Z ->
    (forall i, (i < to_Z limit')%Z -> G' i -> G i) -> parts_ok t limit G -> parts_ok t limit' G'.
  Proof.
    intros L H P i c a ? F. destruct (P i c a) as [? B]; [lia|assumption|]. split; [assumption|].
    revert B. now apply bounds_guard, H.
  Qed.

  Lemma claim_eq (a b : claim R) : lower a = lower b -> upper a = upper b -> witnessed a = witnessed b -> a = b.
  Proof. destruct a, b. cbn. congruence. Qed.

  Lemma free_sound G p c :
    ready world G p c -> is_nil (body c) = true -> bounds w G c (exactly (weight_of_all w (vars c))).
  Proof. destruct c as [vs [|]]; [|easy]. intros [] _. now apply bounds_free. Qed.

  Lemma release_sound G p c side d free : ready world G p c -> release side c = Some (d, free) ->
    reduces w world G p c (weight_of_all w free) d.
  Proof.
    intros Ready S%release_splits. split.
    - apply (ready_split world _ _ _ _ _ S); [now exists (fun _ => true)|assumption].
    - intros a ?. apply (bounds_both w G c (Component free []) d (exactly _) a); auto using splits_comm.
      apply bounds_free; [assumption|]. destruct Ready as [N _], S as [[P _] _]. rewrite P in N.
      now apply NoDup_app in N.
  Qed.

  Hypothesis Clean : clean scratch.
  Hypothesis Valid : forall M, world M -> obeys M look.

  Lemma on_goal_ok s c p m t : walk_ok s -> now s = Goal c p -> on_goal s c p m = Some t -> walk_ok t.
  Proof.
    intros [G floor Settled Floor Parts Mode] E. rewrite E in Mode. destruct Mode as [Ready Awaits].
    assert (Prove : forall a, bounds w (always G) c a -> walk_ok (Walk (Proved a) (stack s) (parts s) (next s))).
    { intros. exists G floor; cbn; eauto. }
    assert (Reduce : forall k d q, reduces w world (always G) q c k d ->
                       walk_ok (Walk (Goal d q) (Times k :: stack s) (parts s) (next s))).
    { intros k d q []. exists G floor; cbn; eauto. }
    destruct m; cbn [on_goal]; intro; accepted.
    - apply Prove, bounds_nothing; [assumption|]. intros g [m (M & ? & ? & _)%(proj2 Ready g)].
      apply (meets_nil M). eapply within_spec, Valid; eassumption.
    - apply Reduce, restrict_sound; [assumption| |assumption]. destruct Ready as [N F]. split; [assumption|].
      intros g m (M & ? & ? & ?)%(F g). exists M. eauto 6 using imply_spec.
    - eapply Reduce, drop_blocked_sound; eassumption.
    - eapply Prove, free_sound; eassumption.
    - eapply Reduce, release_sound; eassumption.
    - exists (guarded G (to_Z (next s)) c) (to_Z (next s)); cbn [now stack parts next mode_ok]; [|lia| |].
      + intros i ? []. apply always_guarded. split; [apply (Settled i); [lia|assumption]|auto].
      + revert Parts. apply parts_guard; [lia|]. now intros i _ [].
      + exists c, G, floor, c. cbn [first rest join_path so_far]. do 5 (split; [easy|]).
        split; [eauto using divide_partition|]. split; [|split].
        * destruct Ready. split; [assumption|]. intros []%always_guarded. auto.
        * now intros []%always_guarded.
        * intros a ?. replace (both (exactly one) a) with a; [assumption|]. apply claim_eq; cbn; auto; ring.
    - exists G floor; cbn; auto. pose proof (proj1 Ready). auto.
    - apply member_In in Heqb. exists G floor; cbn; auto 6. split; [|auto].
      now apply (ready_assuming world _ _ _ (neg l)).
    - eapply Reduce, kernel_sound; eassumption.
    - apply Prove, bounds_unknown, Ready. assumption.
    - apply Prove, bounds_witness; [assumption|apply Ready|now apply test_spec].
    - edestruct Parts as [N B]; [apply ltb_spec|..]; [eassumption..|]. apply Prove.
      eapply bounds_guard; [|eapply bounds_same; [| |exact B]]; [now intro| |now apply same_clauses_spec].
      apply NoDup_Permutation; [assumption|apply Ready|now apply same_variables_spec].
  Qed.

  Lemma on_return_ok s a t : walk_ok s -> now s = Proved a -> on_return s a = Some t -> walk_ok t.
  Proof.
    intros [G floor Settled Floor Parts Mode] E. rewrite E in Mode. destruct Mode as (c & B & Awaits).
    unfold on_return. destruct (stack s) as [|[k|d|l d p|b|j] below]; cbn [awaits] in Awaits; intro; accepted.
    - destruct Awaits as (d & ? & ?). exists G floor; cbn; eauto.
    - destruct Awaits as (-> & ? & ?). exists G floor; cbn [now stack parts next mode_ok]; [easy|lia| |eauto].
      intros i d b ?. rewrite fetch_replace. destruct (eqb_reflect i (next s)) as [->|N].
      + intros [= <- <-]. split; [assumption|]. revert B. now apply bounds_guard, Settled.
      + apply Parts. assert (to_Z i <> to_Z (next s)) by now intros ?%to_Z_inj. lia.
    - destruct Awaits as (-> & ? & ? & ?). exists G floor; cbn; auto. split; [now apply ready_assuming|].
      exists d. split; [assumption|]. intros. eapply bounds_either; eassumption.
    - destruct Awaits as (d & ? & ?). exists G floor; cbn; eauto.
    - exists G floor; cbn [now stack parts next mode_ok]; auto.
  Qed.

  Lemma on_join_ok s j m t : walk_ok s -> now s = Joining j -> on_join s j m = Some t -> walk_ok t.
  Proof.
    intros [G floor Settled Floor Parts Mode] E. rewrite E in Mode.
    destruct Mode as
      (whole & G0 & floor0 & others & Awaits & Settled0 & Floor0 & First & EG & Partition & Ready & Sat & Pass).
    destruct m; try easy; cbn [on_join].
    - destruct (take_all _ _ _) as [c rest'] eqn:T. intros [= <-].
      pose proof (splits_comm _ _ _ (splits_void _ _ (consists_void others))) as Start.
      destruct (take_all_partition _ _ _ _ _ _ _ Start Partition T) as (b & S & ?).
      assert (Both : always G -> satisfiable (body c) /\ satisfiable (body b)).
      { intro. apply (splits_satisfiable _ _ _ S). auto. }
      exists G floor; cbn [now stack parts next mode_ok awaits]; auto.
      split; [apply (ready_split world _ _ _ _ _ S); tauto|]. intros x X.
      exists whole, G0, floor0, b. cbn [joined first rest join_path so_far]. do 6 (split; [assumption|]).
      split; [apply (ready_split world _ _ _ _ _ (splits_comm _ _ _ S)); tauto|]. split; [tauto|]. intros y Y.
      replace (both (both (so_far j) x) y) with (both (so_far j) (both x y)).
      + eapply Pass, bounds_both; eassumption.
      + apply claim_eq; cbn; auto using andb_assoc; ring.
    - destruct (is_nil _) eqn:Nil; [|easy]. set (a := both _ _). intros [= <-].
      assert (B : bounds w (always G0) whole a).
      { apply bounds_assuming. apply (bounds_guard w (always G)); [rewrite EG; apply always_guarded|].
        apply gather_partition in Partition. pose proof (consists_models _ _ _ Partition) as M.
        destruct Partition as [P _]. cbn in P. rewrite app_nil_r in P.
        apply Pass, (bounds_same w _ (Component (vars (gather (rest j))) [])); [now symmetry| |].
        - intro m. rewrite M. destruct (body (gather (rest j))); [cbn; tauto|easy].
        - apply bounds_free; [assumption|]. rewrite <- P. apply Ready. }
      change (walk_ok (Walk (Proved a) (stack s) (parts s) (if witnessed a then next s else first j))). clearbody a.
      exists G0 floor0; cbn [now stack parts next mode_ok]; eauto; destruct (witnessed a) eqn:Witnessed; try lia.
      all: revert Parts; apply parts_guard; [lia|]; rewrite EG; intros i ? ?; split; [assumption|].
      + intros _. now apply B.
      + lia.
  Qed.

  Lemma advance_ok s m t : walk_ok s -> advance s m = Some t -> walk_ok t.
  Proof.
    intro Ok. assert (D : forall slot, walk_ok (Walk (now s) (stack s) (delete slot (parts s)) (next s))).
    { intro slot. destruct Ok as [G floor ? ? Parts ?]. exists G floor; auto. cbn [parts next]. intros i c a ?.
      rewrite fetch_delete. destruct (Uint63.eqb i slot); [easy|now apply Parts]. }
    unfold advance. destruct m, (now s) eqn:E; try discriminate.
    all: first [now eapply on_goal_ok|now eapply on_join_ok|now eapply on_return_ok|now intros [= <-]].
  Qed.

  Lemma begin_walk_ok root p size : ready world True p root -> (forall a, bounds w True root a -> wanted a) ->
    walk_ok (begin_walk root p size).
  Proof.
    intros [N F] H. exists (fun _ => True) 0%Z; cbn [begin_walk now stack parts next mode_ok awaits]; [easy|lia| |].
    - intros i c a _. now rewrite fetch_empty.
    - split; [split; auto|]. intros a B. apply H. revert B. now apply bounds_guard.
  Qed.

  Lemma end_walk_ok s a : walk_ok s -> end_walk s = Some a -> wanted a.
  Proof.
    unfold end_walk. intros [G floor _ _ _ Mode] ?. accepted. destruct Mode as (c & ? & Awaits). now apply Awaits.
  Qed.
End Walk.

Arguments walk : clear implicits.
