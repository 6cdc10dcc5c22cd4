(** * What is proved

    [run checker commands] feeds the commands to the checker and asks for its result. The theorems hold for any
    commands, so it does not matter how they were made from the proof's text. A command is plain data and holds no
    function, so the program's untrusted part cannot run code inside the checker. [size] is that of a hash table. *)

From MicePlus Require Export Fractions.

Theorem rational_checker_sound (f : formula) (w : literal -> Q) size commands (a : answer Q) :
  run (rational_checker f w size) commands = Some a ->
  let weight := weighted_count 0%Q 1%Q Qplus Qmult w f in
  (* The count lies within the bounds. *)
  (fewest a <= Z.of_nat (model_count f) <= most a)%Z /\
  (* If they meet, the weighted count is known too, whatever the signs of the weights. *)
  (fewest a = most a -> lightest a == weight /\ heaviest a == weight)%Q /\
  (* If no weight is negative, it lies within its bounds in any case. *)
  ((forall l, 0 <= w l) -> lightest a <= weight <= heaviest a)%Q.
Proof.
  intros Run weight. pose proof (rational_bounds _ _ _ _ _ Run). apply run_check in Run as (x & y & C & X & Y).
  apply (tally_sound (Ord := unordered_integers)) in C as (? & E & _); [|easy].
  split; [assumption|]. split; [|assumption]. rewrite X, Y. intros [-> ->]%E. split; apply rational_count.
Qed.

Theorem complex_checker_sound (f : formula) (w : literal -> complex) size commands (a : answer complex) :
  run (complex_checker f w size) commands = Some a ->
  let weight := weighted_count (0, 0)%Q (1, 0)%Q complex_plus complex_times w f in
  (fewest a <= Z.of_nat (model_count f) <= most a)%Z /\
  (fewest a = most a -> complex_eq (lightest a) weight /\ complex_eq (heaviest a) weight).
Proof.
  intros (x & y & C & -> & ->)%run_check weight.
  apply (tally_sound (Ord := unordered_gaussian)) in C as (? & E & _); [|easy].
  split; [assumption|]. intros [-> ->]%E. split; apply complex_count.
Qed.

(** Both are cases of this, for any commutative semiring, and so any commutative ring, with a sound test of equality. *)
Theorem checker_sound_in_any_ring R (A : arithmetic R) (f : formula) (w : literal -> R) size commands (a : answer R) :
  semi_ring_theory zero one plus times eq -> (forall x y, equal x y = true -> x = y) ->
  run (machine_in A f w (fun x => x) size) commands = Some a ->
  (fewest a <= Z.of_nat (model_count f) <= most a)%Z /\
  (fewest a = most a -> lightest a = weighted_count zero one plus times w f).
Proof.
  intros Laws Equal (x & y & C & -> & _)%run_check.
  apply (tally_sound (Ord := unordered Laws Equal)) in C as (? & E & _); [|easy].
  split; [assumption|]. now intros []%E.
Qed.
