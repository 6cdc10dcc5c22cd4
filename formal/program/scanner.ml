(* Words and numbers from the lines of a text file, read as a stream. Trusted, since it reads the formula. *)

(* The input cannot be used: exit status 2. *)
exception Unusable of string

type t = {
  name : string;
  channel : in_channel;
  buffer : Bytes.t;
  mutable position : int;
  mutable length : int;
  mutable line : int;
}

let reading path use =
  let channel = if path = "-" then stdin else open_in_bin path in
  let scanner = { name = path; channel; buffer = Bytes.create 65536; position = 0; length = 0; line = 1 } in
  Fun.protect ~finally:(fun () -> close_in_noerr channel) (fun () -> use scanner)

let locate s message = Printf.sprintf "%s:%d: %s" s.name s.line message
let unusable s format = Printf.ksprintf (fun message -> raise (Unusable (locate s message))) format

(* Returns false at the end of the file. *)
let refill s =
  s.position <- 0;
  s.length <- (try input s.channel s.buffer 0 (Bytes.length s.buffer) with Sys_error cause -> unusable s "%s" cause);
  s.length > 0

(* The end of the file looks like that of a line. *)
let[@inline] peek s = if s.position < s.length || refill s then Bytes.get s.buffer s.position else '\n'
let[@inline] advance s = s.position <- s.position + 1
let[@inline] is_blank = function ' ' | '\t' | '\011' | '\012' | '\026' -> true | _ -> false

(* CR ends a line wherever it is, or a comment could hide a clause that an editor shows. *)
let[@inline] ends_line c = c = '\n' || c = '\r'
let[@inline] ends_word c = ends_line c || is_blank c

let at_line_end s =
  while is_blank (peek s) do advance s done;
  ends_line (peek s)

let skip_line s = while not (ends_line (peek s)) do advance s done

(* Moves to the next word, which may be on a later line. Returns false at the end of the file. *)
let rec next_word s =
  if not (at_line_end s) then true
  else if s.length = 0 then false
  else begin
    let ending = peek s in
    advance s;
    if ending = '\r' && peek s = '\n' then advance s;
    s.line <- s.line + 1;
    next_word s
  end

let word s =
  let text = Buffer.create 8 in
  if not (at_line_end s) then
    while not (ends_word (peek s)) do
      Buffer.add_char text (peek s);
      advance s
    done;
  Buffer.contents text

let quoted text = Printf.sprintf "%S" (if String.length text > 24 then String.sub text 0 24 ^ "..." else text)

let words s =
  let rec loop found = if at_line_end s then List.rev found else loop (word s :: found) in
  loop []

let end_line s = if not (at_line_end s) then unusable s "expected the end of the line, found %s" (quoted (word s))

let rec digits s value =
  match peek s with
  | '0' .. '9' as digit ->
      let value = (10 * value) + Char.code digit - Char.code '0' in
      if value > 0x7fffffff then unusable s "a number is past the limit of 31 bits";
      advance s;
      digits s value
  | c -> if ends_word c then value else unusable s "expected a digit, found %s" (quoted (word s))

let integer s =
  if at_line_end s then unusable s "the line ends where a number is expected";
  let negative = peek s = '-' in
  if negative then advance s;
  match peek s with
  | '1' .. '9' -> if negative then -digits s 0 else digits s 0
  | '0' when not negative ->
      advance s;
      if ends_word (peek s) then 0 else unusable s "a number starts with 0"
  | _ -> unusable s "expected a number, found %s" (quoted (word s))

let natural s =
  let number = integer s in
  if number < 0 then unusable s "expected no negative number, found %d" number else number
