(* The formula, in the Model Counting Competition's spelling. Trusted. Other spellings of weights and projections are
   refused, so that none is mistaken for a comment. *)

module Big = Z (* before Coq's own Z hides it *)
open Verified

type t = {
  variables : int;
  formula : formula;
  literal : int -> literal;  (* each is allocated once *)
  projected : bool;
  weighted : bool;
  complex : bool;
  weight : literal -> q * q;  (* the real and the imaginary part *)
}

(* Three times as many, for twins and links, must fit one of Coq's arrays. *)
let most_variables = 1_398_000

let index_of variable = Uint63.to_int_min variable max_int

let literals variables =
  let make i = { var = Uint63.of_int (abs (i - variables)); sign = i > variables } in
  let all = Array.init ((2 * variables) + 1) make in
  fun number -> all.(number + variables)

let whole number = { qnum = Big.of_int number; qden = Big.one }
let is_digits text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

let signed text =
  match if text = "" then ' ' else text.[0] with
  | ('-' | '+') as sign -> ((if sign = '-' then -1 else 1), String.sub text 1 (String.length text - 1))
  | _ -> (1, text)

(* 3/10, 0.3 or 3e-1. *)
let rational s text =
  let bad () = Scanner.unusable s "%s is no weight" (Scanner.quoted text) in
  let natural digits = if is_digits digits then Big.of_string_base 10 digits else bad () in
  let power exponent = Big.pow (Big.of_int 10) (max 0 exponent) in
  let decimal mantissa exponent =
    let front, back =
      match String.split_on_char '.' mantissa with [ a ] -> (a, "") | [ a; b ] -> (a, b) | _ -> bad ()
    in
    let shift = exponent - String.length back in
    (Big.mul (natural (front ^ back)) (power shift), power (-shift))
  in
  let sign, body = signed text in
  let top, bottom =
    match (String.split_on_char '/' body, String.split_on_char 'e' (String.lowercase_ascii body)) with
    | [ top; bottom ], _ -> (natural top, natural bottom)
    | _, [ mantissa ] -> decimal mantissa 0
    | _, [ mantissa; exponent ] when String.length exponent <= 6 ->
        let sign, size = signed exponent in
        decimal mantissa (sign * Big.to_int (natural size))
    | _ -> bad ()
  in
  if Big.sign bottom = 0 then bad () else { qnum = Big.mul (Big.of_int sign) top; qden = bottom }

(* What the comments say, each number with the place where it stood. *)
type directives = {
  mutable track : string option;
  mutable shows : bool;
  showing : (int, string) Hashtbl.t;
  weights : (int, (q * q) * string) Hashtbl.t;
}

let directive s d =
  let here = Scanner.locate s "" in
  let number text =
    let sign, size = signed text in
    if is_digits size && String.length size < 10 then sign * int_of_string size
    else Scanner.unusable s "expected a number, found %s" (Scanner.quoted text)
  in
  let weigh literal real imaginary =
    if Hashtbl.mem d.weights (number literal) then Scanner.unusable s "literal %s has a weight already" literal;
    Hashtbl.add d.weights (number literal) ((rational s real, rational s imaginary), here)
  in
  let show variable = if number variable <> 0 then Hashtbl.replace d.showing (number variable) here in
  Scanner.advance s;
  match List.rev (List.rev_map String.lowercase_ascii (Scanner.words s)) with
  | "t" :: (("mc" | "wmc" | "pmc" | "pwmc" | "wpmc" | "amc-complex") as track) :: _ ->
      if d.track <> None && d.track <> Some track then
        Scanner.unusable s "an earlier line asks for another kind of count";
      d.track <- Some track;
      if List.mem track [ "pmc"; "pwmc"; "wpmc" ] then d.shows <- true
  | "p" :: "show" :: variables ->
      d.shows <- true;
      List.iter show variables
  | [ "p"; "weight"; literal; real; "0" ] -> weigh literal real "0"
  | [ "p"; "weight"; literal; real; imaginary; "0" ] -> weigh literal real imaginary
  | "p" :: "weight" :: _ -> Scanner.unusable s "expected `c p weight LITERAL WEIGHT 0`"
  | "weights" :: first :: _ when String.contains "0123456789+-.[(" first.[0] ->
      Scanner.unusable s "only `c p weight` lines are read here; `nnf2trace check --formal` reads all spellings"
  | _ -> ()

let read s =
  let d = { track = None; shows = false; showing = Hashtbl.create 16; weights = Hashtbl.create 16 } in
  let header = ref None and literal = ref (literals 0) and clauses = ref [] and unfinished = ref [] in
  let close_clause () =
    clauses := List.rev !unfinished :: !clauses;
    unfinished := []
  in
  while Scanner.next_word s do
    match (Scanner.peek s, !header) with
    | 'c', _ -> directive s d
    | 'p', None ->
        let p = Scanner.word s in
        if p <> "p" || Scanner.word s <> "cnf" then Scanner.unusable s "expected `p cnf VARIABLES CLAUSES`";
        let variables = Scanner.natural s in
        if variables > most_variables then
          Scanner.unusable s "the formula is past the formal checker's limit on variables, %d" most_variables;
        header := Some (variables, Scanner.natural s);
        literal := literals variables;
        Scanner.end_line s
    | _, None -> Scanner.unusable s "expected the header `p cnf VARIABLES CLAUSES`"
    | _, Some (variables, _) ->
        while not (Scanner.at_line_end s) do
          let number = Scanner.integer s in
          if abs number > variables then
            Scanner.unusable s "variable %d is beyond the header's %d variables" (abs number) variables;
          if number = 0 then close_clause () else unfinished := !literal number :: !unfinished
        done
  done;
  if !unfinished <> [] then close_clause ();
  let variables, announced =
    match !header with
    | Some numbers -> numbers
    | None -> Scanner.unusable s "there is no header `p cnf VARIABLES CLAUSES`"
  in
  if announced <> List.length !clauses then
    Printf.eprintf "%s: the header announces %d clauses, but the file has %d; using those that are there\n%!" s.name
      announced (List.length !clauses);
  let refuse place format = Printf.ksprintf (fun cause -> raise (Scanner.Unusable (place ^ cause))) format in
  d.showing |> Hashtbl.iter (fun v place -> if v < 1 || v > variables then refuse place "there is no variable %d" v);
  d.weights
  |> Hashtbl.iter (fun l (_, place) ->
         if l = 0 || abs l > variables then refuse place "there is no literal %d" l;
         if not (Hashtbl.mem d.weights (-l)) then
           refuse place "literal %d has a weight, and needs one for %d too" l (-l);
         if d.track = Some "mc" || d.track = Some "pmc" then refuse place "the `c t` line asks for no weights");
  let weighted = Hashtbl.length d.weights > 0 || not (List.mem d.track [ None; Some "mc"; Some "pmc" ]) in
  let is_shown v = (not d.shows) || Hashtbl.mem d.showing v in
  let shown = List.filter is_shown (List.init variables succ) in
  Hashtbl.filter_map_inplace (fun l weight -> if is_shown (abs l) then Some weight else None) d.weights;
  let weight l =
    match Hashtbl.find_opt d.weights (if l.sign then index_of l.var else -index_of l.var) with
    | Some (weight, _) -> weight
    | None -> (whole 1, whole 0)
  in
  {
    variables;
    formula = { clauses = List.rev !clauses; shown = List.rev_map Uint63.of_int shown };
    literal = !literal;
    projected = List.length shown < variables;
    weighted;
    complex = Hashtbl.fold (fun _ ((_, imaginary), _) found -> found || Big.sign imaginary.qnum <> 0) d.weights false;
    weight;
  }
