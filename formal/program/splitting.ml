(* The connected pieces of what a branch has left. The verified checker only tests that no clause lies across two. *)

open Verified

(* By variable. Labels are never used twice, so a split below this one disturbs only variables that it has taken. *)
type space = { parent : int Array.t; labels : int Array.t; mutable used : int }

let space variables = { parent = Array.make (variables + 1) 0; labels = Array.make (variables + 1) (-1); used = 0 }

(* Piece [i] has the label [first + i], and the largest comes first. One that is taken has no variables. *)
type t = { space : space; first : int; pieces : int Array.t Array.t; mutable left : int }

let rec root (parent : int Array.t) v =
  let above = parent.(v) in
  if above = v then v
  else begin
    parent.(v) <- parent.(above);
    root parent parent.(v)
  end

let rec link parent top = function
  | [] -> ()
  | l :: others ->
      parent.(root parent (Dimacs.index_of l.var)) <- top;
      link parent top others

let find space variables clauses =
  let { parent; labels; used = first } = space in
  Array.iter (fun v -> parent.(v) <- v) variables;
  List.iter (function [] -> () | l :: others -> link parent (root parent (Dimacs.index_of l.var)) others) clauses;
  (* Until the pieces are numbered, a root's label is the size of its piece. *)
  let roots = ref [] in
  variables |> Array.iter (fun v ->
      parent.(v) <- root parent v;
      labels.(v) <- 0;
      if parent.(v) = v then roots := v :: !roots);
  Array.iter (fun v -> labels.(parent.(v)) <- labels.(parent.(v)) + 1) variables;
  let roots = Array.of_list (List.sort (fun u v -> Int.compare labels.(v) labels.(u)) !roots) in
  let sizes = Array.map (fun v -> labels.(v)) roots in
  Array.iteri (fun i v -> labels.(v) <- first + i) roots;
  let pieces = Array.map (fun size -> Array.make size 0) sizes in
  variables |> Array.iter (fun v ->
      labels.(v) <- labels.(parent.(v));
      let i = labels.(v) - first in
      sizes.(i) <- sizes.(i) - 1;
      pieces.(i).(sizes.(i)) <- v);
  space.used <- first + Array.length roots;
  { space; first; pieces; left = Array.length roots }

(* Of the pieces from [low] to before [high], but for those that are taken. *)
let variables t low high =
  let add found v = Uint63.of_int v :: found in
  Array.fold_left (Array.fold_left add) [] (Array.sub t.pieces low (high - low))

let variables_left t = variables t 0 (Array.length t.pieces)

(* Halves the variables at each cut, so that the plan is shallow and a large piece is copied once. *)
let plan t =
  let count = Array.length t.pieces in
  let before = Array.make (count + 1) 0 in
  Array.iteri (fun i piece -> before.(i + 1) <- before.(i) + Array.length piece) t.pieces;
  let rec between low high =
    if high - low <= 1 then Whole
    else begin
      let middle = ref (low + 1) in
      while !middle < high - 1 && 2 * before.(!middle) < before.(low) + before.(high) do incr middle done;
      Cut (Uint63.of_int (t.first + !middle), variables t !middle high, between low !middle, between !middle high)
    end
  in
  between 0 count

let index t v = t.space.labels.(v) - t.first
let is_taken t i = Array.length t.pieces.(i) = 0
let is_left t v = 0 <= index t v && index t v < Array.length t.pieces && not (is_taken t (index t v))

(* The labels of the pieces that hold the seeds, and all their variables. *)
let take t seeds =
  let indices = List.sort_uniq Int.compare (List.rev_map (index t) seeds) in
  let variables =
    match indices with [ i ] -> t.pieces.(i) | _ -> Array.concat (List.rev_map (Array.get t.pieces) indices)
  in
  List.iter (fun i -> t.pieces.(i) <- [||]) indices;
  t.left <- t.left - List.length indices;
  (List.rev_map (fun i -> Uint63.of_int (t.first + i)) indices, variables)
