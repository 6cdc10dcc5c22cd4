(* The steps before a root branch, as commands. *)

open Verified
open Trace

let problem t = match t.session.phase () with Stepping (_, problem) -> problem | _ -> invalid_arg "the steps are over"
let is_shown_now t number = is_shown (problem t).weighed (variable t number)
let require_shown t number = if not (is_shown_now t number) then broken t "H-1" "variable %d is not shown" (abs number)

let erased t number =
  match Session.clause t.session number with
  | Some clause -> clause
  | None -> broken t "X-1" "there is no clause %d in the formula to erase" number

(* The hints of each group, by the number of the clause that it resolves with. *)
let groups t ~without pivot numbers =
  let found = Hashtbl.create 8 and opposite = literal t (-pivot) in
  let opposed number =
    number <> without && Option.fold ~none:false ~some:(has opposite) (Session.clause t.session number)
  in
  let add last number =
    if number < 0 && -number > last && opposed (-number) then begin
      Hashtbl.replace found (-number) [];
      -number
    end
    else if number < 0 || last = 0 then
      broken t "T-4" "%d does not start the group of a later clause with the pivot's negation" number
    else if number = without || Option.is_none (Session.clause t.session number) then
      broken t "undefined" "clause %d is not defined" number
    else begin
      Hashtbl.replace found last (Uint63.of_int number :: Hashtbl.find found last);
      last
    end
  in
  ignore (List.fold_left add 0 numbers);
  found

(* The first clause whose resolvent does not follow, once the checker has refused the step. *)
let unresolved t ~without pivot clause groups =
  match t.session.phase () with
  | Stepping (setting, { formula_of; _ }) ->
      let store = erase (Uint63.of_int without) formula_of in
      let is_resolved = resolves setting.scratch store pivot clause (index_by fst groups) in
      Option.map Dimacs.index_of (List.find_opt (Fun.negate is_resolved) (listed store.occurs pivot.var))
  | _ -> None

let rat t ~without pivot clause numbers command =
  let found = groups t ~without pivot numbers in
  let groups = Hashtbl.fold (fun number hints rest -> (Uint63.of_int number, List.rev hints) :: rest) found [] in
  if not (accepts t (Step (command (literal t pivot) groups))) then
    if is_shown_now t pivot then broken t "T-1" "the pivot's variable %d is shown" (abs pivot)
    else if not (has (literal t pivot) clause) then broken t "T-2" "the clause does not hold the pivot %d" pivot
    else
      match unresolved t ~without (literal t pivot) clause groups with
      | Some other when Hashtbl.mem found other ->
          broken t "L-2" "the resolvent with clause %d does not follow by its hints" other
      | Some other -> broken t "T-3" "the resolvent with clause %d is no tautology, and has no group of hints" other
      | None -> broken t "order" "the verified checker refuses this line"

let not_defined t reason = broken t "H-4" "clause %d does not say that the other shown variables define this one" reason

let step t (line : Line.step) =
  let refused step = not (accepts t (Step step)) in
  match line with
  | Mirror { number; original } -> send t (Step (Mirror (fresh t number, reference t original)))
  | Link { number; literal = l } -> send t (Step (Link (fresh t number, literal t l)))
  | Add { number; literals; hints } ->
      let number = fresh t number in
      if refused (Add (number, map (literal t) literals, references t hints)) then does_not_follow t
  | Erase { number; hints } ->
      ignore (erased t number);
      let accepted = references t hints in
      let is_other hint = hint <> number && Option.is_some (Session.clause t.session hint) in
      let stray = List.find_opt (Fun.negate is_other) hints in
      let failed = refused (Erase (Uint63.of_int number, accepted)) in
      Option.iter (broken t "X-2" "hint %d is not one of the formula's other clauses") stray;
      if failed then does_not_follow t
  | Add_rat { number; pivot; literals; groups } ->
      let number = fresh t number and clause = map (literal t) (pivot :: literals) in
      rat t ~without:0 pivot clause groups (fun pivot hints -> AddRat (number, pivot, clause, hints))
  | Erase_rat { number; pivot; groups } ->
      let command pivot hints = EraseRat (Uint63.of_int number, pivot, hints) in
      rat t ~without:number pivot (erased t number) groups command
  | Hide { variable = x; reason } ->
      if refused (Hide (variable t x, reference t reason)) then begin
        require_shown t x;
        match fetch (variable t x) (problem t).weighed with
        | Some (no, yes) when no <> yes -> broken t "H-3" "the two weights of variable %d differ" x
        | _ -> not_defined t reason
      end
  | Show { variable = x; reason } ->
      if refused (Show (variable t x, reference t reason)) then
        if is_shown_now t x then broken t "H-2" "variable %d is shown already" x else not_defined t reason
  | Hide_unit { literal = l; reason } ->
      if refused (HideUnit (literal t l, reference t reason)) then begin
        require_shown t l;
        broken t "H-5" "clause %d does not show the unit" reason
      end
  | Hide_equivalent { kept; literal = l; forth; back } ->
      if refused (HideEquivalent (literal t kept, literal t l, reference t forth, reference t back)) then begin
        List.iter (require_shown t) [ kept; l ];
        if abs kept = abs l then broken t "H-6" "both literals are of variable %d" (abs l);
        broken t "H-5" "clauses %d and %d do not show the equivalence" forth back
      end

(* A command for each clause, so that a refusal has its culprit. The first forgets the lemmas even if there is none. *)
let weaken t numbers =
  send t (Weaken []);
  numbers |> List.iter (fun number ->
      ignore (erased t number);
      send t (Weaken [ Uint63.of_int number ]))

(* Lemmas with twins or links end here. *)
let finish t =
  let has_twins = List.exists (fun l -> Dimacs.index_of l.var > t.problem.variables) in
  let drop number =
    if Option.fold ~none:false ~some:has_twins (fetch number (problem t).lemmas) then send t (Forget number)
  in
  List.iter drop (problem t).learned;
  send t Root;
  t.walking <- true
