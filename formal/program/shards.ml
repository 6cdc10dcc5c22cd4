(* A proof, which is one trace or a folder of them. The verified checker adds up shards along a tree of cases. *)

type shard = { file : string; cube : int list; mutable open_literals : int list }

let manifest (problem : Dimacs.t) s =
  let shards = ref [] in
  while Scanner.next_word s do
    match Scanner.word s with
    | "shard" ->
        let file = Scanner.word s in
        let cube = Line.literals s in
        Scanner.end_line s;
        if Filename.basename file <> file then Scanner.unusable s "a shard must be a plain file name";
        if List.exists (fun l -> abs l > problem.variables) cube then
          Trace.refute s "S-1" "the cube has a variable that the formula lacks";
        shards := { file; cube; open_literals = cube } :: !shards
    | word when word = "p" || word.[0] = 'c' -> Scanner.skip_line s
    | word -> Scanner.unusable s "%s starts no line of a manifest" (Scanner.quoted word)
  done;
  !shards

let check_folder (session : _ Session.t) (problem : Dimacs.t) folder =
  let name = Filename.concat folder "manifest" in
  let refute cause = raise (Session.Refuted (name ^ ": " ^ cause)) in
  let has v shard = List.exists (fun l -> abs l = v) shard.open_literals in
  (* Each group is the shards below one node of the tree. *)
  let rec descend = function
    | [] -> ()
    | [] :: _ -> refute "the cubes leave some assignments out [S-3]"
    | [ { file; cube; open_literals = [] } ] :: groups ->
        Replay.check session problem cube (Filename.concat folder file);
        descend groups
    | (first :: _ as group) :: groups -> (
        if List.exists (fun shard -> shard.open_literals = []) group then refute "two cubes overlap [S-2]";
        match List.find_opt (fun l -> List.for_all (has (abs l)) group) first.open_literals with
        | None ->
            raise (Scanner.Unusable (name ^ ": the formal checker needs cubes that are the leaves of a decision tree"))
        | Some l ->
            let v = abs l in
            if not (session.send (Case (Uint63.of_int v))) then refute (Printf.sprintf "variable %d is hidden [S-1]" v);
            let low, high = List.partition (fun shard -> List.mem (-v) shard.open_literals) group in
            List.iter (fun shard -> shard.open_literals <- List.filter (fun l -> abs l <> v) shard.open_literals) group;
            descend (low :: high :: groups))
  in
  descend [ Scanner.reading name (manifest problem) ]

let check session problem path =
  if path <> "-" && Sys.is_directory path then check_folder session problem path
  else Replay.check session problem [] path
