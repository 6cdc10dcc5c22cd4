(** * Rational and complex weights

    The weights of each variable are brought to one denominator, the checker runs on the numerators, and the product of
    the denominators divides its result. *)

From Coq Require Export QArith.
From MicePlus Require Export Tally.
Local Open Scope Z_scope.

(** A common multiple, and the least if one divides the other, as with decimals. *)
Definition common (a b : positive) : positive :=
  if Zpos a mod Zpos b =? 0 then a else if Zpos b mod Zpos a =? 0 then b else (a * b)%positive.

Lemma common_divides a b : (Zpos a | Zpos (common a b)) /\ (Zpos b | Zpos (common a b)).
Proof.
  unfold common. destruct (Z.eqb_spec (Zpos a mod Zpos b) 0) as [?%Z.mod_divide|_]; [auto with zarith|easy|].
  destruct (Z.eqb_spec (Zpos b mod Zpos a) 0) as [?%Z.mod_divide|_]; [auto with zarith|easy|].
  rewrite Pos2Z.inj_mul. auto using Z.divide_factor_l, Z.divide_factor_r.
Qed.

Definition numerator (d : positive) (q : Q) : Z := Qnum q * (Zpos d / Zpos (Qden q)).

Lemma numerator_spec d q : (Zpos (Qden q) | Zpos d) -> (numerator d q # d == q)%Q.
Proof. intros [k E]. unfold Qeq, numerator. cbn [Qnum Qden]. rewrite E, Z.div_mul by easy. ring. Qed.

Definition denominator_of (den : variable -> positive) (vs : list variable) : positive :=
  fold_left (fun d v => (den v * d)%positive) vs 1%positive.

Lemma denominator_cons den v vs : denominator_of den (v :: vs) = (den v * denominator_of den vs)%positive.
Proof.
  unfold denominator_of. cbn [fold_left]. generalize 1%positive.
  induction vs as [|u vs IH]; intro d; cbn [fold_left]; [reflexivity|]. rewrite <- IH. f_equal. lia.
Qed.

Lemma fraction_times a b c d : ((a * b) # (c * d) == (a # c) * (b # d))%Q.
Proof. reflexivity. Qed.

(** ** Rational weights *)

Definition rational_den (w : literal -> Q) (v : variable) : positive :=
  common (Qden (w (Literal v false))) (Qden (w (Literal v true))).

Definition rational_num (w : literal -> Q) (l : literal) : Z := numerator (rational_den w (var l)) (w l).

Lemma rational_num_spec w l : (rational_num w l # rational_den w (var l) == w l)%Q.
Proof. apply numerator_spec. destruct l as [v []]; apply common_divides. Qed.

Lemma rational_count w f :
  (weighted_count 0%Z 1%Z Z.add Z.mul (rational_num w) f # denominator_of (rational_den w) (shown f)
   == weighted_count 0 1 Qplus Qmult w f)%Q.
Proof.
  apply (counts_related (fun vs z q => (z # denominator_of (rational_den w) vs == q)%Q)); try easy.
  - intros vs a b x y <- <-. symmetry. apply Qinv_plus_distr.
  - intros vs l a x <-. now rewrite denominator_cons, fraction_times, rational_num_spec.
Qed.

Lemma integer_laws : semi_ring_theory 0 1 Z.add Z.mul eq.
Proof. split; intros; ring. Qed.

Definition unordered_integers : ordered Z := unordered (A := integers) integer_laws (fun x y => proj1 (Z.eqb_eq x y)).

Definition ordered_integers : ordered Z.
Proof.
  refine {| laws := integer_laws; nonneg z := 0 <= z |}; cbn; intros; try apply Z.eqb_eq; auto with zarith.
Defined.

(** ** Complex weights: a real and an imaginary part *)

Definition complex := (Q * Q)%type.
Definition complex_plus (x y : complex) : complex := (fst x + fst y, snd x + snd y)%Q.
Definition complex_times (x y : complex) : complex := (fst x * fst y - snd x * snd y, fst x * snd y + snd x * fst y)%Q.
Definition complex_eq (x y : complex) : Prop := (fst x == fst y /\ snd x == snd y)%Q.

Definition gaussian : arithmetic (Z * Z) := {|
  zero := (0, 0);
  one := (1, 0);
  plus := fun '(a, b) '(c, d) => (a + c, b + d);
  times := fun '(a, b) '(c, d) => (a * c - b * d, a * d + b * c);
  equal := fun '(a, b) '(c, d) => (a =? c) && (b =? d) |}.

Definition unordered_gaussian : @ordered _ gaussian.
Proof.
  apply unordered.
  - split; repeat intros [? ?]; cbn -[Z.add Z.mul Z.sub]; f_equal; ring.
  - now intros [] [] [->%Z.eqb_eq ->%Z.eqb_eq]%andb_true_iff.
Defined.

Definition complex_den (w : literal -> complex) (v : variable) : positive :=
  common (rational_den (fun l => fst (w l)) v) (rational_den (fun l => snd (w l)) v).

Definition complex_num (w : literal -> complex) (l : literal) : Z * Z :=
  let d := complex_den w (var l) in (numerator d (fst (w l)), numerator d (snd (w l))).

Definition over (d : positive) (z : Z * Z) : complex := (fst z # d, snd z # d).

Lemma complex_num_spec w l : complex_eq (over (complex_den w (var l)) (complex_num w l)) (w l).
Proof.
  split; apply numerator_spec; unfold complex_den.
  - eapply Z.divide_trans; [|apply (proj1 (common_divides _ _))]. destruct l as [v []]; apply common_divides.
  - eapply Z.divide_trans; [|apply (proj2 (common_divides _ _))]. destruct l as [v []]; apply common_divides.
Qed.

Lemma complex_count w f :
  complex_eq (over (denominator_of (complex_den w) (shown f))
                   (weighted_count (0, 0) (1, 0) (@plus _ gaussian) (@times _ gaussian) (complex_num w) f))
             (weighted_count (0, 0)%Q (1, 0)%Q complex_plus complex_times w f).
Proof.
  apply (counts_related (fun vs z q => complex_eq (over (denominator_of (complex_den w) vs) z) q)); try easy.
  - intros vs [a b] [c d] x y [A B] [C D]. split; cbn [complex_plus fst snd]; rewrite <- ?A, <- ?B, <- ?C, <- ?D.
    all: symmetry; apply Qinv_plus_distr.
  - intros vs l [c d] x [C D]. destruct (complex_num_spec w l) as [A B]. destruct (complex_num w l) as [a b].
    rewrite denominator_cons. split; cbn [complex_times fst snd]; rewrite <- A, <- B, <- C, <- D.
    all: unfold Qeq; cbn -[Z.add Z.mul Z.sub Z.opp Pos.mul]; rewrite !Pos2Z.inj_mul; ring.
Qed.

(** ** The two checkers of the program *)

(** Bounds on the number of models, and on their weight. *)
Record answer (N : Type) := Answer { fewest : Z; most : Z; lightest : N; heaviest : N }.
Arguments Answer {N}.
Arguments fewest {N}.
Arguments most {N}.
Arguments lightest {N}.
Arguments heaviest {N}.

(** A first state, the next after a command, and what a last one has proved. *)
Record machine (S N : Type) :=
  Machine { first_state : option S; feed : S -> command -> option S; result : S -> option (answer N) }.
Arguments Machine {S N}.
Arguments first_state {S N}.
Arguments feed {S N}.
Arguments result {S N}.

Definition run {S N} (m : machine S N) (commands : list command) : option (answer N) :=
  let? s := first_state m in let? t := repeat_rule (feed m) commands s in result m t.

Definition machine_in {R N} (A : arithmetic R) (f : formula) (w : literal -> R) (divided : R -> N) (size : int) :=
  let T := @tallies R A in
  Machine (start f (tally w) size) (@obey _ T f)
          (fun s => let? (lo, hi) := verdict s in
                    Some (Answer (fst lo) (fst hi) (divided (snd lo)) (divided (snd hi)))).

Definition rational_checker (f : formula) (w : literal -> Q) : int -> machine _ Q :=
  let d := denominator_of (rational_den w) (shown f) in machine_in integers f (rational_num w) (fun z => z # d).

Definition complex_checker (f : formula) (w : literal -> complex) : int -> machine _ complex :=
  machine_in gaussian f (complex_num w) (over (denominator_of (complex_den w) (shown f))).

Lemma run_check {R N} (A : arithmetic R) f w (divided : R -> N) size commands a :
  run (machine_in A f w divided size) commands = Some a ->
  exists x y, check (A := @tallies R A) f (tally w) size commands = Some ((fewest a, x), (most a, y)) /\
              lightest a = divided x /\ heaviest a = divided y.
Proof.
  unfold run, check. cbn [machine_in first_state feed result]. destruct (start _ _ _); [|easy].
  destruct (repeat_rule _ _ _); [|easy]. destruct (verdict _) as [[[? x] [? y]]|]; [|easy]. intros [= <-].
  now exists x, y.
Qed.

Lemma rational_bounds f w size commands a :
  run (rational_checker f w size) commands = Some a -> (forall l, 0 <= w l)%Q ->
  (lightest a <= weighted_count 0 1 Qplus Qmult w f <= heaviest a)%Q.
Proof.
  intros (x & y & C & -> & ->)%run_check W. rewrite <- rational_count.
  apply (tally_sound (Ord := ordered_integers)) in C as (_ & _ & (d & D & E) & (e & F & ->)).
  - cbn in *. rewrite E. unfold Qle. cbn [Qnum Qden]. split; apply Z.mul_le_mono_nonneg_r; lia.
  - intro l. specialize (W l). rewrite <- rational_num_spec in W. unfold Qle in W. cbn in *. lia.
Qed.
