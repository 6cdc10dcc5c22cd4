(* The formula, in the Model Counting Competition's spelling. Trusted.

   It reads the question that nnf2trace's own reader does, with the same notices, or refuses the file. So it must stop
   at each comment that formats/directives.py takes for more than prose. tests/formal/test_readers.py compares them. *)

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

(* What the comments say, each with its line. *)
type directives = {
  mutable track : (string * int) option;
  mutable shows : bool;
  showing : (int, int) Hashtbl.t;
  weights : (int, (q * q) * int) Hashtbl.t;
}

let elsewhere = "`nnf2trace check --formal` reads all spellings"
let is_plain c = ' ' <= c && c <= '~'
let is_numeric word = String.contains "0123456789+-.[(" word.[0]
let lookalikes = [ "w"; "weight"; "show"; "vp"; "pv"; "r"; "max" ]
let keywords = [ "p"; "t"; "weights"; "ind"; "must" ] @ lookalikes

(* A byte that is not plain may be part of a blank, of a letter or of something invisible. So the comment is in doubt
   if its first plain pieces spell a keyword. So it is with a sign of UTF-16, or with one of Unicode's line ends. *)
let is_in_doubt text =
  let rec spells start = function
    | piece :: rest when String.length start < 8 -> List.mem (start ^ piece) keywords || spells (start ^ piece) rest
    | _ -> false
  in
  let rec holds at part =
    let size = String.length part in
    at + size <= String.length text && (String.sub text at size = part || holds (at + 1) part)
  in
  spells "" (String.split_on_char ' ' (String.map (fun c -> if is_plain c then c else ' ') text))
  || List.exists (holds 0) [ "\000"; "\u{85}"; "\u{2028}"; "\u{2029}" ]

let directive (s : Scanner.t) d =
  let refuse cause = Scanner.unusable s "%s; %s" cause elsewhere in
  let unread () = refuse "this comment may change the question, and is not in the competition's spelling" in
  let number text =
    match int_of_string_opt text with
    | Some number when string_of_int number = text -> number
    | _ -> Scanner.unusable s "expected a number, found %s" (Scanner.quoted text)
  in
  let weigh literal real imaginary =
    if Hashtbl.mem d.weights (number literal) then Scanner.unusable s "literal %s has a weight already" literal;
    Hashtbl.add d.weights (number literal) ((rational s real, rational s imaginary), s.line)
  in
  let show variable = if number variable <> 0 then Hashtbl.replace d.showing (number variable) s.line in
  Scanner.advance s;
  let words = List.rev (List.rev_map String.lowercase_ascii (Scanner.words s)) in
  let text = String.concat " " words in
  if (not (String.for_all is_plain text)) && is_in_doubt text then
    refuse "this comment is not plain ASCII, and may change the question";
  match words with
  | "t" :: (("mc" | "wmc" | "pmc" | "pwmc" | "wpmc" | "amc-complex") as track) :: _ ->
      if Option.fold ~none:track ~some:fst d.track <> track then
        Scanner.unusable s "an earlier line asks for another kind of count";
      d.track <- Some (track, s.line);
      if List.mem track [ "pmc"; "pwmc"; "wpmc" ] then d.shows <- true
  | "p" :: "show" :: variables ->
      d.shows <- true;
      List.iter show variables
  | [ "p"; "weight"; literal; real; "0" ] -> weigh literal real "0"
  | [ "p"; "weight"; literal; real; imaginary; "0" ] -> weigh literal real imaginary
  | "p" :: "weight" :: _ -> Scanner.unusable s "expected `c p weight LITERAL WEIGHT 0`"
  | "p" :: ("cnf" | "wcnf") :: _ -> ()
  | "p" :: _ :: _ | [ "t"; _ ] | "must" :: ("multiply" | "shift") :: _ -> unread ()
  | ("weights" | "ind") :: first :: _ when is_numeric first -> unread ()
  | name :: (_ :: _ :: _ as rest) when List.mem name lookalikes && List.for_all is_numeric rest -> unread ()
  | _ -> ()

let read (s : Scanner.t) =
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
        header := Some (variables, Scanner.natural s, s.line);
        literal := literals variables;
        Scanner.end_line s
    | c, None when not (is_plain c) ->
        Scanner.unusable s "this is not plain ASCII: is it compressed, or saved with a byte-order mark? %s" elsewhere
    | _, None -> Scanner.unusable s "expected the header `p cnf VARIABLES CLAUSES`"
    | _, Some (variables, _, _) ->
        while not (Scanner.at_line_end s) do
          let number = Scanner.integer s in
          if abs number > variables then
            Scanner.unusable s "variable %d is beyond the header's %d variables" (abs number) variables;
          if number = 0 then close_clause () else unfinished := !literal number :: !unfinished
        done
  done;
  if !unfinished <> [] then close_clause ();
  let variables, announced, header_line =
    match !header with
    | Some numbers -> numbers
    | None -> Scanner.unusable s "there is no header `p cnf VARIABLES CLAUSES`"
  in
  let refuse line = Scanner.unusable { s with line } in
  let notice line = Printf.ksprintf (fun message -> prerr_endline (Scanner.locate { s with line } message)) in
  let track, track_line = Option.value d.track ~default:("", 0) in
  d.showing |> Hashtbl.iter (fun v line -> if v < 1 || v > variables then refuse line "there is no variable %d" v);
  d.weights
  |> Hashtbl.iter (fun l (_, line) ->
         if l = 0 || l < -variables || l > variables then refuse line "there is no literal %d" l;
         if not (Hashtbl.mem d.weights (-l)) then
           refuse line "literal %d has a weight, and needs one for %d too" l (-l);
         if track = "mc" || track = "pmc" then refuse line "the `c t` line asks for no weights");
  let weighted = Hashtbl.length d.weights > 0 || not (List.mem track [ ""; "mc"; "pmc" ]) in
  let is_shown v = (not d.shows) || Hashtbl.mem d.showing v in
  let shown = List.filter is_shown (List.init variables succ) in
  let projected = List.length shown < variables in
  if projected && (track = "mc" || track = "wmc") then
    notice track_line "counting over the %d shown variables, despite `c t %s`" (List.length shown) track;
  let first_ignored l ((real, imaginary), line) first =
    let is_one = Big.equal real.qnum real.qden && Big.sign imaginary.qnum = 0 in
    if is_shown (abs l) || is_one then first else min first (line, abs l)
  in
  let line, ignored = Hashtbl.fold first_ignored d.weights (max_int, 0) in
  if ignored > 0 then notice line "ignoring the weights of hidden variables, such as %d" ignored;
  Hashtbl.filter_map_inplace (fun l weight -> if is_shown (abs l) then Some weight else None) d.weights;
  if announced <> List.length !clauses then
    notice header_line "the header announces %d clauses, but the file has %d; using those that are there" announced
      (List.length !clauses);
  let weight l =
    match Hashtbl.find_opt d.weights (if l.sign then index_of l.var else -index_of l.var) with
    | Some (weight, _) -> weight
    | None -> (whole 1, whole 0)
  in
  {
    variables;
    formula = { clauses = List.rev !clauses; shown = List.rev_map Uint63.of_int shown };
    literal = !literal;
    projected;
    weighted;
    complex = Hashtbl.fold (fun _ ((_, imaginary), _) found -> found || Big.sign imaginary.qnum <> 0) d.weights false;
    weight;
  }
