(* A trace that is being read, and what the translation of all its lines shares.

   From here on nothing is trusted. Conditions that soundness needs are the verified checker's to test, and are only
   worded here. Those that merely keep the format strict, such as consecutive numbers, are tested here. *)

open Verified

type 'number t = {
  session : 'number Session.t;
  problem : Dimacs.t;
  scanner : Scanner.t;
  version : int;
  mutable numbered : int;  (* clauses and lemmas so far *)
  mutable walking : bool;
  mutable relaxed : bool;
}

let refute (scanner : Scanner.t) condition format =
  let fail cause = raise (Session.Refuted (Scanner.locate scanner (cause ^ " [" ^ condition ^ "]"))) in
  Printf.ksprintf fail format

let broken t = refute t.scanner
let map f list = List.rev (List.rev_map f list)
let accepts t command = t.session.send command

(* For a command that the checker has no reason to refuse. *)
let send t command = if not (accepts t command) then broken t "order" "the verified checker refuses this line"

(* The verified checker counts variables from 0, so its twins and links are [stride] apart. *)
let stride (problem : Dimacs.t) = problem.variables + 1

let literal t number =
  if abs number > t.problem.variables then broken t "undefined" "variable %d is not defined" (abs number);
  t.problem.literal number

let variable t number = (literal t number).var

let lemma_literal t number =
  let n = t.problem.variables and v = abs number in
  if v <= n || v > 3 * n || t.walking || t.version = 1 then literal t number
  else { var = Uint63.of_int (v + ((v - 1) / n)); sign = number > 0 }

let reference t number =
  if not (Session.is_known t.session number) then broken t "undefined" "clause %d is not defined" number;
  Uint63.of_int number

let references t = map (reference t)

let fresh t number =
  if number <> t.numbered + 1 then
    broken t "L-1" "lemmas and clauses are numbered in turn, so this one should be %d" (t.numbered + 1);
  t.numbered <- number;
  Uint63.of_int number

let does_not_follow t = broken t "L-2" "the clause does not follow by its hints"

let learn t number literals hints =
  let number = fresh t number in
  let clause = List.rev_map (lemma_literal t) literals in
  if not (accepts t (Learn (number, clause, references t hints))) then does_not_follow t

let forget t number =
  if not (Session.is_lemma t.session number) then broken t "L-3" "there is no lemma %d to forget" number;
  send t (Forget (Uint63.of_int number))
