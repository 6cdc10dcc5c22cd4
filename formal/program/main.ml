(* Starts the verified checker on the formula, lets the proof's reader feed it, and prints its result. Trusted.

   The reader gets no way to make a state: it can only send commands, and look at the state that they led to. *)

module Big = Z (* before Coq's own Z hides it *)
open Verified

let usage =
  "usage: nnf2trace-formal FORMULA PROOF\nPROOF is a mice+ trace, - for standard input, or a folder of shards."

(* nnf2trace asks for this, and refuses a program that was built from other sources than it expects. *)
let version = "nnf2trace-formal 2"

let verify machine (problem : Dimacs.t) proof =
  let state = ref (Option.get machine.first_state) in
  let send command =
    match machine.feed !state command with
    | Some next ->
        state := next;
        true
    | None -> false
  in
  Shards.check { send; phase = (fun () -> !state.at_phase) } problem proof;
  Option.get (machine.result !state)

let rational q = Q.to_string (Q.make q.qnum q.qden)
let complex (real, imaginary) = rational real ^ " " ^ rational imaginary

(* The weights are printed only where Theorems.v speaks of them. *)
let print (problem : Dimacs.t) answer show ~ordered =
  let exact = Big.equal answer.fewest answer.most in
  Printf.printf "s VERIFIED\nfewest %s\nmost %s\n" (Big.to_string answer.fewest) (Big.to_string answer.most);
  if problem.weighted && (exact || ordered) then
    Printf.printf "lightest %s\nheaviest %s\n" (show answer.lightest) (show answer.heaviest)

let check formula proof =
  let problem = Scanner.reading formula Dimacs.read in
  let f = problem.formula and size = Uint63.of_int (problem.variables + 1) in
  if problem.complex then
    print problem (verify (complex_checker f problem.weight size) problem proof) complex ~ordered:false
  else
    let weight l = fst (problem.weight l) in
    let nonnegative var sign = Big.sign (weight { var; sign }).qnum >= 0 in
    let ordered = List.for_all (fun v -> nonnegative v false && nonnegative v true) f.shown in
    print problem (verify (rational_checker f weight size) problem proof) rational ~ordered

let fail status message =
  prerr_endline message;
  exit status

let () =
  (* Most components die young, if they are given the time. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 4 lsl 20; space_overhead = 150 };
  match Sys.argv with
  | [| _; "--version" |] -> print_endline version
  | [| _; ("--help" | "-h") |] -> print_endline usage
  | [| _; formula; proof |] -> (
      try
        check formula proof;
        flush stdout
      with
      | Session.Refuted message -> fail 1 message
      | Scanner.Unusable message | Sys_error message -> fail 2 message
      | Out_of_memory -> fail 3 "out of memory")
  | _ -> fail 2 usage
