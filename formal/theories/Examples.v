(** * The specification, evaluated

    A theorem about the wrong sum is worth nothing. tests/formal/ reads these examples, and compares each count with
    brute force in Python. *)

From MicePlus Require Import Theorems.
Local Open Scope Z_scope.

(** Formulas and weights as in DIMACS. A literal that is not listed weighs 1. *)
Definition lit (number : Z) : literal := Literal (Uint63.of_Z (Z.abs number)) (0 <? number).
Definition cnf (cs : list (list Z)) (shown : list Z) : formula := Formula (map (map lit) cs) (map Uint63.of_Z shown).

Definition weighted (f : formula) (ws : list (Z * Q)) : Q :=
  let w l := match List.find (fun p => same (lit (fst p)) l) ws with Some p => snd p | None => 1%Q end in
  Qred (weighted_count 0%Q 1%Q Qplus Qmult w f).

Ltac evaluate := vm_compute; reflexivity.

(** ** Plain *)

Example one_clause : model_count (cnf [[1; 2]] [1; 2]) = 3%nat.
Proof. evaluate. Qed.

Example free_variables_double : model_count (cnf [[1; 2]] [1; 2; 3; 4]) = 12%nat.
Proof. evaluate. Qed.

Example no_variables : model_count (cnf [] []) = 1%nat.
Proof. evaluate. Qed.

Example empty_clause : model_count (cnf [[1]; []] [1]) = 0%nat.
Proof. evaluate. Qed.

Example tautology_and_repetition : model_count (cnf [[1; -1]; [2; 2; -3]; [2; -3]] [1; 2; 3]) = 6%nat.
Proof. evaluate. Qed.

Example independent_sets_of_a_cycle :
  model_count (cnf [[-1; -2]; [-2; -3]; [-3; -4]; [-4; -5]; [-5; -6]; [-6; -7]; [-7; -1]]
                   [1; 2; 3; 4; 5; 6; 7]) = 29%nat.
Proof. evaluate. Qed.

(** ** Projected *)

Example extensions_count_once : model_count (cnf [[1; 2; 3]] [1]) = 2%nat.
Proof. evaluate. Qed.

Example hidden_variables_constrain : model_count (cnf [[1; 3]; [2; -3]] [1; 2]) = 3%nat.
Proof. evaluate. Qed.

Example nothing_shown : model_count (cnf [[1; 2]; [-1; 2]] []) = 1%nat.
Proof. evaluate. Qed.

Example hidden_contradiction : model_count (cnf [[2; 3]; [-2; 3]; [-3]] [1]) = 0%nat.
Proof. evaluate. Qed.

(** ** Weighted *)

Example probability :
  weighted (cnf [[1; 2]] [1; 2]) [(1, 3 # 10); (-1, 7 # 10); (2, 1 # 4); (-2, 3 # 4)] = 19 # 40.
Proof. evaluate. Qed.

Example weighted_free_variable : weighted (cnf [[1]] [1; 2]) [(1, 1 # 3); (2, 2 # 1); (-2, 5 # 1)] = 7 # 3.
Proof. evaluate. Qed.

Example negative_weights : weighted (cnf [[1; 2]; [-2; 3]] [1; 2; 3]) [(1, -3 # 2); (-2, 2 # 1); (3, 1 # 5)] = -37 # 10.
Proof. evaluate. Qed.

Example hidden_weights_are_ignored :
  weighted (cnf [[1; 3; 4]; [2; -3]; [2; -4]] [1; 2]) [(1, 1 # 2); (-2, 1 # 3); (3, 9 # 1); (-4, 0 # 1)] = 5 # 3.
Proof. evaluate. Qed.

(** ** The theorems are not vacuous: the checker accepts a proof of (x1 or x2), and not one with a false reason *)

Definition proof_by (reason : int) : list command :=
  [Begin [] 3 7; Root; Move (Decide (lit 1)); Move (Imply [reason]); Move Free; Move Return; Move Return;
   Move (Imply []); Move Free; Move Return; Move Return; Finish]%uint63.

Definition halves := rational_checker (cnf [[1; 2]] [1; 2]) (fun _ => 1 # 2) 7.

Example accepts : run halves (proof_by 1) = Some (Answer 3 3 (3 # 4) (3 # 4)).
Proof. evaluate. Qed.

Example refuses : run halves (proof_by 2) = None.
Proof. evaluate. Qed.

(** Without its clause it has four models. That is an upper bound only, and needs a relaxation. *)

Definition no_clause : list command := [Weaken [1]; Root; Move Free; Finish]%uint63.

Example relaxes : run halves (removelast (proof_by 1) ++ Relax :: no_clause) = Some (Answer 3 4 (3 # 4) (4 # 4)).
Proof. evaluate. Qed.

Example weakens_too_early : run halves (Begin [] 3 7 :: no_clause) = None.
Proof. evaluate. Qed.
