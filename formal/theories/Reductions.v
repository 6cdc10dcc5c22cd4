(** * The rules that make a component smaller: implied literals, blocked clauses and kernels *)

From MicePlus Require Export Component Index.

(** ** Implied literals *)

(** A reason reduces to one unassigned literal, which joins the path. *)
Definition imply (look : numbering) (p : path) (reason : int) : option path :=
  let? c := look reason in
  match status_of p c with
  | Unit l => require negb (is_set p (var l)) in Some (assign p (var l) (sign l))
  | _ => None
  end.

Lemma imply_spec m look reasons p q : obeys m look -> respects m p -> repeat_rule (imply look) reasons p = Some q ->
  respects m q.
Proof.
  intro O. apply (repeat_rule_keeps (respects m)). unfold imply. intros s k t R E. accepted.
  pose proof (status_of_spec m s _ R (O _ _ Heqo)) as U. rewrite Heqs0 in U. now apply respects_assign.
Qed.

Inductive fate := Satisfied | Shortened | Untouched.

Fixpoint fate_of (p : path) (c : clause) (so_far : fate) : fate :=
  match c with
  | [] => so_far
  | l :: c => match value_of p l with Yes => Satisfied | No => fate_of p c Shortened | Unset => fate_of p c so_far end
  end.

(** A clause that the path does not touch is shared, not copied. *)
Fixpoint reduce_onto (p : path) (cs done : list clause) : list clause :=
  match cs with
  | [] => done
  | c :: cs => match fate_of p c Untouched with
               | Satisfied => reduce_onto p cs done
               | Shortened => reduce_onto p cs (rev' (select (fun l => negb (is_false p l)) c) :: done)
               | Untouched => reduce_onto p cs (c :: done)
               end
  end.

Lemma fate_of_spec p c : forall f, f <> Satisfied ->
  match fate_of p c f with
  | Satisfied => exists l, In l c /\ value_of p l = Yes
  | Shortened => forall l, In l c -> value_of p l <> Yes
  | Untouched => f = Untouched /\ forall l, In l c -> value_of p l = Unset
  end.
Proof.
  induction c as [|l c IH]; intros f N; cbn [fate_of]; [now destruct f|].
  destruct (value_of p l) eqn:E; [specialize (IH f N)|exists l; cbn; auto|specialize (IH Shortened ltac:(easy))].
  all: destruct (fate_of p c _); [destruct IH as (k & ? & ?); exists k; cbn; auto|intros k [<-|]; [congruence|auto]|].
  - destruct IH. split; [assumption|]. intros k [<-|]; auto.
  - now destruct IH.
Qed.

Lemma reduce_spec m p cs : forall done,
  models m (reduce_onto p cs done) <-> models m done /\ models (override p m) cs.
Proof.
  assert (V : forall l, match value_of p l with
                        | Yes => holds (override p m) l
                        | No => ~ holds (override p m) l
                        | Unset => holds (override p m) l <-> holds m l
                        end).
  { intro l. pose proof (value_of_spec _ p l (respects_override m p)). destruct (value_of p l) eqn:E; auto.
    unfold holds. now rewrite override_unset by now apply value_of_unset. }
  induction cs as [|c cs IH]; intro done; cbn [reduce_onto]; [intuition|].
  pose proof (fate_of_spec p c Untouched ltac:(easy)) as F. destruct (fate_of p c Untouched); rewrite IH, !models_cons.
  - destruct F as (l & ? & E). specialize (V l). rewrite E in V. assert (meets (override p m) c) by now exists l. tauto.
  - enough (meets m (rev' (select (fun l => negb (is_false p l)) c)) <-> meets (override p m) c) by tauto.
    unfold meets, is_false. setoid_rewrite In_rev'. setoid_rewrite In_select.
    split; intros (l & ?); exists l; specialize (V l); specialize (F l); destruct (value_of p l); cbn in *;
      intuition congruence.
  - enough (meets m c <-> meets (override p m) c) by tauto. destruct F as [_ F].
    split; intros (l & I & ?); exists l; specialize (V l); rewrite (F l I) in V; tauto.
Qed.

(** ** Blocked clauses *)

Definition blocked (pivot : literal) (opposed : list clause) (c : clause) : bool :=
  has pivot c && forallb (fun d => existsb (fun l => negb (same l pivot) && has (neg l) d) c) opposed.

Definition drop_blocked (pivot : literal) (c : component) : option component :=
  require negb (member (var pivot) (vars c)) in
  let opposed := select (has (neg pivot)) (body c) in
  Some (Component (vars c) (select (fun d => negb (blocked pivot opposed d)) (body c))).

Lemma flip_blocked m pivot cs : ~ models m cs ->
  models m (select (fun d => negb (blocked pivot (select (has (neg pivot)) cs) d)) cs) -> models (update m pivot) cs.
Proof.
  set (opposed := select (has (neg pivot)) cs). intros N Kept.
  assert (exists c, blocked pivot opposed c = true /\ ~ meets m c) as (c & [Hc%has_In B]%andb_true_iff & Nc).
  { destruct (existsb (fun c => blocked pivot opposed c && negb (test_clause m c)) cs) eqn:E.
    - apply existsb_exists in E as (c & _ & ?). accepted. exists c. rewrite <- test_clause_spec. split; congruence.
    - destruct N. intros c I. destruct (blocked pivot opposed c) eqn:B; [|apply Kept, In_select; now rewrite B].
      apply test_clause_spec. destruct (test_clause m c) eqn:T; [easy|]. rewrite <- E. apply existsb_exists.
      exists c. now rewrite B, T. }
  rewrite forallb_forall in B. intros d I. destruct (has (neg pivot) d) eqn:D.
  - destruct (proj1 (existsb_exists _ _) (B d ltac:(now apply In_select))) as (l & ? & ?). accepted.
    exists (neg l). split; [now apply has_In|]. apply update_keeps; [apply holds_neg; intro; apply Nc; now exists l|].
    intro E. enough (same l pivot = true) by congruence. apply same_eq.
    destruct l as [? []], pivot as [? []]; cbv in E; congruence.
  - destruct (blocked pivot opposed d) eqn:E.
    + apply andb_true_iff in E as [?%has_In _]. exists pivot. auto using holds_update.
    + destruct (Kept d) as (l & Hl & ?); [apply In_select; now rewrite E|]. exists l. split; [assumption|].
      apply update_keeps; [assumption|]. intros ->. apply has_In in Hl. congruence.
Qed.

(** ** Kernels *)

(** [replaced] is equivalent to [kept]: [forth] says that [kept] implies it, and [back] that it implies [kept]. *)
Record equivalence := Equivalence { kept : literal; replaced : literal; forth : int; back : int }.

Definition justified (look : numbering) (p : path) (e : equivalence) : bool :=
  match look (forth e), look (back e) with
  | Some c, Some d => within p c [neg (kept e); replaced e] && within p d [kept e; neg (replaced e)]
  | _, _ => false
  end.

Lemma justified_spec m look p e : obeys m look -> respects m p -> justified look p e = true ->
  holds m (kept e) <-> holds m (replaced e).
Proof.
  unfold justified. intros O R J. destruct (look (forth e)) eqn:F, (look (back e)) eqn:B; try easy.
  apply andb_true_iff in J as [J K]. apply (within_spec m) in J, K; eauto.
  rewrite !meets_cons, holds_neg in J, K. pose proof (meets_nil m). tauto.
Qed.

Definition substitute (t : index equivalence) (l : literal) : literal :=
  match lookup (var l) t with
  | [] => l
  | e :: _ => if Bool.eqb (sign l) (sign (replaced e)) then kept e else neg (kept e)
  end.

Definition is_replaced (t : index equivalence) (v : variable) : bool := negb (is_nil (lookup v t)).

Definition substitute_clause (scratch : path) (t : index equivalence) (c : clause) : option clause :=
  if existsb (fun l => is_replaced t (var l)) c
  then let d := rev' (collect (fun l => Some (substitute t l)) c) in require proper scratch d in Some d
  else Some c.

Definition pull_back (t : index equivalence) (m : assignment) : assignment :=
  fun v => match lookup v t with
           | [] => m v
           | e :: _ => Bool.eqb (Bool.eqb (m (var (kept e))) (sign (kept e))) (sign (replaced e))
           end.

Lemma holds_substitute t m l : holds m (substitute t l) <-> holds (pull_back t m) l.
Proof.
  unfold holds, substitute, pull_back. destruct (lookup (var l) t) as [|[[u a] [v b] ? ?] _]; [tauto|]. cbn.
  destruct (sign l), a, b; cbn; now destruct (m u).
Qed.

Lemma models_substitute scratch t m cs : clean scratch ->
  models m (collect (substitute_clause scratch t) cs) <-> models (pull_back t m) cs.
Proof.
  intro C. assert (E : forall c, meets (pull_back t m) c <->
                         match substitute_clause scratch t c with Some d => meets m d | None => True end).
  { intro c. unfold substitute_clause. destruct (existsb _ c) eqn:X.
    - set (d := rev' _). assert (meets (pull_back t m) c <-> meets m d) as ->.
      { unfold meets, d. setoid_rewrite In_rev'. setoid_rewrite In_collect. setoid_rewrite <- holds_substitute.
        split; [intros (l & ? & ?); eauto|intros (? & (l & ? & [= <-]) & ?); eauto]. }
      cbv zeta. destruct (proper scratch d) eqn:P; [tauto|]. split; eauto using proper_spec.
    - assert (S : forall l, In l c -> holds (pull_back t m) l <-> holds m l).
      { intros l I. unfold holds, pull_back. destruct (lookup (var l) t) eqn:L; [tauto|].
        enough (false = true) by easy. rewrite <- X. apply existsb_exists. exists l. unfold is_replaced.
        now rewrite L. }
      split; intros (l & I & ?); exists l; specialize (S l I); tauto. }
  unfold models. setoid_rewrite In_collect. setoid_rewrite E. split.
  - intros H c ?. destruct (substitute_clause scratch t c) eqn:?; eauto.
  - intros H d (c & I%H & S). now rewrite S in I.
Qed.

Section Reductions.
  Context {R} {A : arithmetic R} (w : literal -> R).

  Definition restrict (p : path) (c : component) : R * component :=
    let (gone, stay) := separate (is_set p) (vars c) in
    (weight_of w gone (override p (fun _ => false)), Component stay (reduce_onto p (body c) [])).

  (** A replaced variable that is shown has equal weights, and a representative that is shown and stays. *)
  Definition kernel (scratch : path) (look : numbering) (p : path) (es : list equivalence) (c : component) :=
    require forallb (justified look p) es in
    let t := index_by (fun e => var (replaced e)) es in
    let (gone, stay) := separate (is_replaced t) (vars c) in
    let staying := index_by (fun v => v) stay in
    require forallb (fun v => equal (w (Literal v false)) (w (Literal v true)) &&
                              negb (is_nil (lookup (var (substitute t (Literal v true))) staying))) gone in
    Some (weight_of w gone (fun _ => true), Component stay (collect (substitute_clause scratch t) (body c))).

  Context {Ord : ordered R} {W : weights w} (world : assignment -> Prop).

  Lemma models_ext m m' cs : (forall v, m v = m' v) -> models m cs -> models m' cs.
  Proof. intros E H c (l & ? & ?)%H. exists l. unfold holds. now rewrite <- E. Qed.

  Lemma restrict_sound G p c k d : ready world G p c -> restrict p c = (k, d) -> reduces w world G p c k d.
  Proof.
    unfold restrict. destruct (separate _ _) as [gone stay] eqn:S. apply separate_spec in S as (P & Y & N).
    intros Ready [= <- <-]. apply (reduction w world _ _ _ _ _ gone (override p)); cbn [vars body].
    - assumption.
    - now rewrite Permutation_app_comm.
    - now intros m []%reduce_spec.
    - intros m v ?. rewrite override_unset; auto.
    - intros m m' _ v ?. auto using override_set.
    - intro m. apply product_ext. intros v ?. now rewrite (override_set p m (fun _ => false)) by auto.
    - intros M _ E ?. split; [|now intros v _]. apply reduce_spec. eauto using models_ext.
  Qed.

  Lemma drop_blocked_sound G p c pivot d : ready world G p c -> drop_blocked pivot c = Some d ->
    reduces w world G p c one d.
  Proof.
    unfold drop_blocked. intros Ready E. accepted.
    apply (reduction w world _ _ _ _ _ [] (fun m => if test m (body c) then m else update m pivot)); cbn [vars body].
    - assumption.
    - now rewrite app_nil_r.
    - intros m ?. destruct (test m (body c)) eqn:T; [now apply test_spec|].
      apply flip_blocked; [rewrite <- test_spec; congruence|assumption].
    - intro m. destruct (test m (body c)); [auto|]. apply agree_update. rewrite <- member_In. congruence.
    - intros m m' _ v [].
    - reflexivity.
    - intros M _ _ H. split; [intros d []%In_select; auto|intros v []].
  Qed.

  Lemma kernel_sound G scratch look p es c k d : clean scratch -> (forall M, world M -> obeys M look) ->
    ready world G p c -> kernel scratch look p es c = Some (k, d) -> reduces w world G p c k d.
  Proof.
    unfold kernel. set (t := index_by _ es). intros C Valid Ready E. destruct (forallb _ es) eqn:J; [|easy].
    destruct (separate _ _) as [gone stay] eqn:S. apply separate_spec in S as (P & Y & N).
    destruct (forallb _ gone) eqn:K; [|easy]. injection E as <- <-. rewrite forallb_forall in J, K.
    apply (reduction w world _ _ _ _ _ gone (pull_back t)); cbn [vars body].
    - assumption.
    - now rewrite Permutation_app_comm.
    - intro m. now apply models_substitute.
    - intros m v H%N. unfold is_replaced, pull_back in *. now destruct (lookup v t).
    - intros m m' E v I. apply K, andb_true_iff in I as [_ I].
      destruct (lookup _ (index_by _ stay)) as [|u ?] eqn:L; [easy|].
      destruct (lookup_sound (fun v => v) stay _ u ltac:(rewrite L; now left)) as [U%E ->].
      apply eq_true_iff_eq. pose proof (fun m => holds_substitute t m (Literal v true)) as S. unfold holds in S.
      cbn [var sign] in S. now rewrite <- !S, U.
    - intro m. apply product_ext. intros v [E%equal_eq _]%K%andb_true_iff. now destruct (pull_back t m v).
    - intros M HM Resp ?. assert (E : forall v, M v = pull_back t M v).
      { intro v. unfold pull_back. destruct (lookup v t) as [|e ?] eqn:L; [reflexivity|].
        destruct (lookup_sound (fun e => var (replaced e)) es v e ltac:(fold t; rewrite L; now left)) as [I%J <-].
        apply (justified_spec M) in I; auto. unfold holds in I.
        destruct (M (var (kept e))), (sign (kept e)), (M (var (replaced e))), (sign (replaced e)); intuition. }
      split; [|now intros v _]. apply models_substitute; eauto using models_ext.
  Qed.
End Reductions.
