(* One trace, from its header to its bounds, as commands. The walk's recursion is a list of tasks. *)

module Big = Z (* before Coq's own Z hides it *)
open Verified
open Trace

(* A branch whose parts are being read. *)
type split = { rest : Splitting.t; parts : int; first_name : int; line : int; mutable read : int }

type task =
  | Branch of int Array.t * int  (* on these variables, of which a decision has just assigned so many *)
  | Parts of split
  | Return of int  (* through so many of the checker's frames *)
  | Close of int * int list  (* a name, and its seeds *)

type 'number walk = { trace : 'number Trace.t; names : Naming.t; space : Splitting.space }

let accepts_move w move = accepts w.trace (Move move)
let move w move = send w.trace (Move move)
let out_of_place t = broken t "order" "this is out of place, where the trace needs %s"

(* The next line that is not about lemmas or memory. *)
let rec next w =
  let t = w.trace in
  let line = Line.next t.scanner in
  if t.version = 1 && Line.needs_version_2 line then broken t "version" "this line needs version 2 of mice+";
  match line with
  | Lemma { number; literals; hints } ->
      learn t number literals hints;
      next w
  | Forget_lemmas numbers ->
      List.iter (forget t) numbers;
      next w
  | Forget_parts names ->
      List.iter (Naming.forget t w.names) names;
      next w
  | Step step when not t.walking ->
      Preprocessing.step t step;
      next w
  | Weaken numbers when t.relaxed && not t.walking ->
      Preprocessing.weaken t numbers;
      next w
  | line -> line

let keep wanted (variables : int Array.t) =
  let kept = Array.make (Array.length variables) 0 and count = ref 0 in
  variables |> Array.iter (fun v ->
      if wanted v then begin
        kept.(!count) <- v;
        incr count
      end);
  Array.sub kept 0 !count

let membership variables =
  let set = Hashtbl.create (Array.length variables) in
  Array.iter (fun v -> Hashtbl.replace set v ()) variables;
  Hashtbl.mem set

let clause_left_out t = broken t "B-3" "a clause is left, but is in none of the branch's parts"

let branch w (line : Line.t) variables decided tasks =
  let t = w.trace in
  match line with
  | Empty reason ->
      if not (accepts_move w (Conflicting (reference t reason))) then
        broken t "Z-1" "the path does not falsify clause %d" reason;
      tasks
  | Branch { parts; reasons; pivots } ->
      if not (accepts_move w (Imply (references t reasons))) then broken t "B-1" "a reason is not unit under the path";
      let _, path = Session.goal t.session in
      let left = keep (fun v -> not (is_set path (Uint63.of_int v))) variables in
      if Array.length variables - Array.length left <> decided + List.length reasons then
        broken t "B-2" "an implied literal is not of this component";
      let pivots = Option.value pivots ~default:[] and is_left = lazy (membership left) in
      pivots |> List.iter (fun pivot ->
          if not (accepts_move w (Block (literal t pivot)) && Lazy.force is_left (abs pivot)) then
            broken t "B-4" "the pivot %d is not of a hidden variable that the branch has left" pivot);
      let tasks = Return (1 + List.length pivots) :: tasks in
      if parts = 0 then if accepts_move w Free then tasks else clause_left_out t
      else begin
        let rest = Splitting.find w.space left (fst (Session.goal t.session)).body in
        if parts > 1 && not (accepts_move w (Split (Splitting.plan rest))) then clause_left_out t;
        Parts { rest; parts; first_name = w.names.named + 1; line = t.scanner.line; read = 0 } :: tasks
      end
  | _ -> out_of_place t "a branch"

(* The fault is the branch's, though it shows later. *)
let left_out_of w split = clause_left_out { w.trace with scanner = { w.trace.scanner with line = split.line } }

(* Makes the pieces that hold the seeds the checker's goal. Returns their variables, and the tasks after the part. *)
let take w split seeds tasks =
  let labels, variables = Splitting.take split.rest seeds in
  split.read <- split.read + 1;
  if split.parts > 1 then begin
    move w (Take labels);
    (variables, Return 1 :: Parts split :: tasks)
  end
  else if split.rest.left = 0 then (variables, tasks)
  else begin
    if not (accepts_move w (Release (Splitting.variables_left split.rest))) then left_out_of w split;
    (variables, Return 1 :: tasks)
  end

let close w split =
  if not (accepts_move w Close) then left_out_of w split;
  match (Session.walk w.trace.session).now with
  | Proved { witnessed = false; _ } -> Naming.retract w.trace w.names split.first_name
  | _ -> ()

let rec equivalences t found pairs reasons =
  match (pairs, reasons) with
  | [], [] -> found
  | x :: l :: pairs, forth :: back :: reasons ->
      let pair = { kept = literal t x; replaced = literal t l; forth = reference t forth; back = reference t back } in
      equivalences t (pair :: found) pairs reasons
  | _ -> broken t "K-1" "the kernel needs two clauses for each pair of a variable and a literal"

(* Why the verified checker refuses a kernel. *)
let no_kernel w pairs =
  let t = w.trace and index l = Dimacs.index_of l.var in
  let component, _ = Session.goal t.session in
  let is_shown = membership (Array.of_list (List.rev_map Dimacs.index_of component.vars)) in
  let problem = match t.session.phase () with Walking (_, context, _) -> context.stepped | _ -> assert false in
  let is_uneven l = Option.fold ~none:false ~some:(fun (no, yes) -> no <> yes) (fetch l.var problem.weighed) in
  pairs |> List.iter (fun { kept; replaced; _ } ->
      if is_shown (index replaced) && not (is_shown (index kept)) then
        broken t "K-5" "the shown variable %d has a hidden representative" (index replaced);
      if is_uneven replaced then
        if t.version > 1 then broken t "K-6" "the two weights of the replaced variable %d differ" (index replaced)
        else
          Scanner.unusable t.scanner
            "the formal checker cannot replace variable %d, whose weights differ; certify the count without the DAG"
            (index replaced));
  broken t "K-4" "a clause does not show its direction of an equivalence"

(* Returns the core's variables. *)
let kernel w variables numbers reasons =
  let t = w.trace in
  let pairs = equivalences t [] numbers reasons and is_inside = membership variables in
  let occurrences = Hashtbl.create 16 and index l = Dimacs.index_of l.var in
  numbers |> List.iter (fun number ->
      let v = abs number in
      if not (is_inside v) then broken t "K-2" "variable %d of the equivalences is not of this component" v;
      Hashtbl.replace occurrences v (Hashtbl.mem occurrences v));
  let replaced = Array.of_list (List.rev_map (fun pair -> index pair.replaced) pairs) in
  replaced |> Array.iter (fun v ->
      if Hashtbl.find occurrences v then
        broken t "K-3" "the equivalences are not prime: variable %d is replaced, and occurs again" v);
  if not (accepts_move w (Kernel pairs)) then no_kernel w pairs;
  keep (Fun.negate (membership replaced)) variables

let unknown w variables witness =
  let t = w.trace and sorted = List.sort Int.compare in
  if witness = [] then move w Unknown
  else if sorted (List.rev_map abs witness) <> sorted (Array.to_list variables) then
    broken t "U-1" "the witness does not assign exactly the component's variables"
  else if not (accepts_move w (Witness (List.rev_map (literal t) witness))) then
    broken t "U-2" "the witness leaves a clause of the component unsatisfied"

let part w split (line : Line.part) tasks =
  let t = w.trace in
  let named seeds =
    if seeds = [] then broken t "P-1" "the part has no seed";
    seeds |> List.iter (fun v ->
        if v > t.problem.variables || not (Splitting.is_left split.rest v) then
          broken t "P-1" "variable %d is not among those that the branch has left" v);
    let variables, tasks = take w split seeds tasks in
    (variables, Close (Naming.start t w.names, seeds) :: tasks)
  in
  match line with
  | Decision { literal = l; seeds } ->
      let variables, tasks = named (abs l :: seeds) in
      if not (accepts_move w (Decide (literal t l))) then broken t "P-2" "the decision's variable %d is hidden" (abs l);
      Branch (variables, 1) :: Return 1 :: Branch (variables, 1) :: Return 1 :: tasks
  | Kernel { seeds; pairs; reasons } ->
      let variables, tasks = named seeds in
      Branch (kernel w variables pairs reasons, 0) :: Return 1 :: tasks
  | Unknown { seeds; witness } ->
      let variables, tasks = named seeds in
      unknown w variables witness;
      tasks
  | Reuse name ->
      let { Naming.slot; seeds } = Naming.find t w.names name in
      if not (List.for_all (Splitting.is_left split.rest) seeds) then
        broken t "R-3" "the variables of component %d are not those of some pieces of this branch" name;
      let _, tasks = take w split seeds tasks in
      if not (accepts_move w (Reuse (Uint63.of_int slot))) then
        broken t "R-4" "the variables and clauses of component %d are not those of this part" name;
      Naming.used t w.names name;
      tasks

let rec perform w = function
  | [] -> ()
  | Branch (variables, decided) :: tasks -> perform w (branch w (next w) variables decided tasks)
  | Parts split :: tasks when split.read = split.parts ->
      close w split;
      perform w tasks
  | Parts split :: tasks -> (
      match next w with Part line -> perform w (part w split line tasks) | _ -> out_of_place w.trace "a part")
  | Return frames :: tasks ->
      for _ = 1 to frames do move w Verified.Return done;
      perform w tasks
  | Close (name, seeds) :: tasks ->
      Naming.close w.trace w.names name seeds;
      perform w tasks

let header session (problem : Dimacs.t) cube scanner =
  let numbered = List.length problem.formula.clauses + List.length cube in
  match Line.next scanner with
  | Header { version; _ } when version > 2 ->
      Scanner.unusable scanner "this is version %d of mice+; upgrade nnf2trace" version
  | Header { version = 1; _ } when problem.projected -> Scanner.unusable scanner "version 1 of mice+ has no projection"
  | Header { version; variables; clauses } when (variables, clauses) = (problem.variables, numbered) ->
      { session; problem; scanner; version; numbered; walking = false; relaxed = false }
  | Header _ ->
      refute scanner "formula" "the trace is of another formula; this one has variables and clauses %d %d"
        problem.variables numbered
  | End -> Scanner.unusable scanner "the proof is empty; did the program that wrote it finish?"
  | _ -> Scanner.unusable scanner "expected the header `p mice+ VERSION VARIABLES CLAUSES`"

(* The buckets of a table of clauses or parts. *)
let room (problem : Dimacs.t) bytes = Uint63.of_int (max (List.length problem.formula.clauses) (bytes / 256) + 1021)

(* Steps and a root branch. Returns its unweighted bounds, with which the checker's pairs of numbers start. *)
let root w =
  let t = w.trace in
  let line = next w in
  Preprocessing.finish t;
  perform w (branch w line (Array.init t.problem.variables succ) 0 []);
  match t.session.phase () with
  | Walking (_, _, { now = Proved { lower = lower, _; upper = upper, _; _ }; _ }) -> (lower, upper)
  | _ -> invalid_arg "the walk is not over"

(* [cube] is the shard's, and otherwise empty. *)
let check session (problem : Dimacs.t) cube path =
  let size = if path = "-" then None else match Unix.stat path with
    | { st_kind = S_REG; st_size; _ } -> Some st_size
    | _ | (exception Unix.Unix_error _) -> None
  in
  let both s = let first = Line.reuses s in (first, Line.reuses s) in
  let uses = Option.map (fun _ -> Scanner.reading path both) size in
  Scanner.reading path @@ fun scanner ->
  let t = header session problem cube scanner and n = problem.variables in
  let bytes = Option.value size ~default:(1 lsl 28) in
  send t (Begin (map (literal t) cube, Uint63.of_int (stride problem), room problem bytes));
  let w = { trace = t; names = Naming.create (Option.map fst uses); space = Splitting.space n } in
  let lower, upper = root w in
  let w, upper, line =
    match next w with
    | Relaxation ->
        send t Relax;
        t.walking <- false;
        t.relaxed <- true;
        let w = { w with names = Naming.create (Option.map snd uses) } in
        let _, upper = root w in
        (w, upper, next w)
    | line -> (w, upper, line)
  in
  (match line with
  | Bounds (a, b) when Big.equal a lower && Big.equal b upper -> ()
  | Bounds _ -> broken t "bounds" "the bounds should be %s %s" (Big.to_string lower) (Big.to_string upper)
  | _ -> out_of_place t "the bounds");
  (match next w with End -> () | _ -> out_of_place t "to end");
  send t Finish
