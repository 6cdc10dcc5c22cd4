(* The lines of a mice+ trace, as in grammars/mice_plus.lark. *)

open Scanner

type step =
  | Mirror of { number : int; original : int }
  | Link of { number : int; literal : int }
  | Add of { number : int; literals : int list; hints : int list }
  | Erase of { number : int; hints : int list }
  | Add_rat of { number : int; pivot : int; literals : int list; groups : int list }
  | Erase_rat of { number : int; pivot : int; groups : int list }
  | Hide of { variable : int; reason : int }
  | Show of { variable : int; reason : int }
  | Hide_unit of { literal : int; reason : int }
  | Hide_equivalent of { kept : int; literal : int; forth : int; back : int }

type part =
  | Decision of { literal : int; seeds : int list }
  | Kernel of { seeds : int list; pairs : int list; reasons : int list }
  | Unknown of { seeds : int list; witness : int list }
  | Reuse of int

type t =
  | Header of { version : int; variables : int; clauses : int }
  | Lemma of { number : int; literals : int list; hints : int list }
  | Forget_lemmas of int list
  | Forget_parts of int list
  | Step of step
  | Relaxation
  | Weaken of int list
  | Empty of int
  | Branch of { parts : int; reasons : int list; pivots : int list option }
  | Part of part
  | Bounds of Z.t * Z.t
  | End

let nonzero read s = match read s with 0 -> unusable s "expected a number other than 0" | number -> number
let positive = nonzero natural
let literal = nonzero integer

let until_zero read s =
  let rec loop found = match read s with 0 -> List.rev found | number -> loop (number :: found) in
  loop []

let positives = until_zero natural
let literals = until_zero integer

let count s =
  let text = word s in
  if Dimacs.is_digits text then Z.of_string_base 10 text else unusable s "expected a count, found %s" (quoted text)

(* Record fields are evaluated in no fixed order, so all but the last are named first. *)
let step s = function
  | "t" -> let number = positive s in Mirror { number; original = positive s }
  | "q" -> let number = positive s in Link { number; literal = literal s }
  | "a" ->
      let number = positive s in
      let literals = literals s in
      Add { number; literals; hints = positives s }
  | "e" -> let number = positive s in Erase { number; hints = positives s }
  | "ra" ->
      let number = positive s in
      let pivot = literal s in
      let others = literals s in
      Add_rat { number; pivot; literals = others; groups = literals s }
  | "re" ->
      let number = positive s in
      let pivot = literal s in
      Erase_rat { number; pivot; groups = literals s }
  | "h" -> let variable = positive s in Hide { variable; reason = positive s }
  | "v" -> let variable = positive s in Show { variable; reason = positive s }
  | "hu" -> let literal = literal s in Hide_unit { literal; reason = positive s }
  | "he" ->
      let kept = literal s in
      let literal = literal s in
      let forth = positive s in
      Hide_equivalent { kept; literal; forth; back = positive s }
  | other -> unusable s "%s starts no line of mice+" (quoted other)

let statement s = function
  | "l" ->
      let number = positive s in
      let literals = literals s in
      Lemma { number; literals; hints = positives s }
  | ("b" | "o") as keyword ->
      let parts = natural s in
      let reasons = positives s in
      Branch { parts; reasons; pivots = (if keyword = "o" then Some (literals s) else None) }
  | "d" -> let literal = literal s in Part (Decision { literal; seeds = positives s })
  | "r" -> Part (Reuse (positive s))
  | "z" -> Empty (positive s)
  | "k" ->
      let seeds = positives s in
      let pairs = literals s in
      Part (Kernel { seeds; pairs; reasons = positives s })
  | "u" -> let seeds = positives s in Part (Unknown { seeds; witness = literals s })
  | "fl" -> Forget_lemmas (positives s)
  | "fp" -> Forget_parts (positives s)
  | "x" -> Relaxation
  | "w" -> Weaken (positives s)
  | "s" -> let lower = count s in Bounds (lower, count s)
  | "p" ->
      if word s <> "mice+" then unusable s "the formal checker reads only proofs in mice+";
      let version = positive s in
      let variables = natural s in
      Header { version; variables; clauses = natural s }
  | keyword -> Step (step s keyword)

let rec next s =
  if not (next_word s) then End
  else if peek s = 'c' then begin
    skip_line s;
    next s
  end
  else begin
    let line = statement s (word s) in
    end_line s;
    line
  end

let needs_version_2 = function
  | Forget_lemmas _ | Forget_parts _ | Step _ | Relaxation | Weaken _ | Branch { pivots = Some _; _ } -> true
  | Part (Decision { literal; _ }) -> literal < 0
  | _ -> false

(* How often each part of the next walk is reused, from a first pass that looks at nothing else. It reads past `x`. *)
let reuses s =
  let uses = Hashtbl.create 1024 and is_over = ref false in
  while (not !is_over) && next_word s do
    if peek s = 'x' then is_over := true
    else if peek s = 'r' && word s = "r" then
      Option.iter
        (fun name -> Hashtbl.replace uses name (1 + Option.value (Hashtbl.find_opt uses name) ~default:0))
        (int_of_string_opt (word s));
    skip_line s
  done;
  uses
