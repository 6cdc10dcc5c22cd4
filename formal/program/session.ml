(* What the untrusted part of the program has of the verified checker. *)

open Verified

(* The proof is wrong: exit status 1. *)
exception Refuted of string

(* [send] says whether the checker took the command. If not, its state stays as it was. *)
type 'number t = { send : command -> bool; phase : unit -> 'number phase }

let walk session = match session.phase () with Walking (_, _, walk) -> walk | _ -> invalid_arg "no walk is under way"
let goal session = match (walk session).now with Goal (c, path) -> (c, path) | _ -> invalid_arg "there is no goal"

(* The clauses of the formula, and the lemmas. *)
let tables session =
  match session.phase () with
  | Stepping (_, problem) -> (problem.formula_of.numbered, problem.lemmas)
  | Walking (_, context, _) -> (given context, context.derived)
  | Between | Done _ -> invalid_arg "no shard is open"

let clause session number = fetch (Uint63.of_int number) (fst (tables session))
let is_lemma session number = Option.is_some (fetch (Uint63.of_int number) (snd (tables session)))
let is_known session number = is_lemma session number || Option.is_some (clause session number)
