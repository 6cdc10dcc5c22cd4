(* The parts by name, and the slots in which the verified checker keeps them.

   A part takes as much memory as its clauses. If the trace could be read ahead, only parts that will be reused are
   kept, each until its last use. *)

open Verified
open Trace

type kept = { slot : int; seeds : int list }
type status = Open | Closed | Retracted | Forgotten

type t = {
  uses : (int, int) Hashtbl.t option;  (* that are still to come *)
  kept : (int, kept) Hashtbl.t;
  mutable status : status Array.t;
  mutable named : int;
  mutable retracted : (int * int) list;  (* disjoint ranges of names, the last one first *)
}

let create uses = { uses; kept = Hashtbl.create 1024; status = Array.make 1024 Open; named = 0; retracted = [] }
let is_wanted names name = Option.fold ~none:true ~some:(fun uses -> Hashtbl.mem uses name) names.uses
let status names name = if name <= names.named then names.status.(name) else Open

let start trace names =
  names.named <- names.named + 1;
  if names.named = Array.length names.status then
    names.status <- Array.append names.status (Array.make names.named Open);
  if is_wanted names names.named then send trace (Move Name);
  names.named

let close trace names name seeds =
  names.status.(name) <- Closed;
  if is_wanted names name then begin
    Hashtbl.replace names.kept name { slot = Dimacs.index_of (Session.walk trace.session).next; seeds };
    send trace (Move Return)
  end

let discard trace names name =
  Hashtbl.find_opt names.kept name
  |> Option.iter (fun { slot; _ } ->
         send trace (Move (Discard (Uint63.of_int slot)));
         Hashtbl.remove names.kept name)

let find trace names name =
  match (status names name, Hashtbl.find_opt names.kept name) with
  | Closed, Some kept -> kept
  | Retracted, _ -> broken trace "R-2" "component %d was retracted, since a join around it has a lower bound of 0" name
  | _ -> broken trace "R-1" "component %d is not closed yet, or is forgotten" name

let used trace names name =
  names.uses
  |> Option.iter (fun uses ->
         match Hashtbl.find uses name with
         | 1 ->
             Hashtbl.remove uses name;
             discard trace names name
         | more -> Hashtbl.replace uses name (more - 1))

let forget trace names name =
  match status names name with
  | Open | Forgotten -> broken trace "R-5" "there is no closed component %d to forget" name
  | Closed | Retracted ->
      names.status.(name) <- Forgotten;
      discard trace names name

(* Retracts the names from [first] on. Ranges that are retracted already are skipped, which keeps this linear. *)
let retract trace names first =
  let rec from name = function
    | (low, high) :: earlier when name = high && low >= first -> from (low - 1) earlier
    | ranges when name < first -> names.retracted <- (first, names.named) :: ranges
    | ranges ->
        if names.status.(name) = Closed then names.status.(name) <- Retracted;
        discard trace names name;
        from (name - 1) ranges
  in
  if first <= names.named then from names.named names.retracted
