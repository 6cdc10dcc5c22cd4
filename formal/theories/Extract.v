(** * The program's core, in OCaml

    Integers become Zarith's, and machine integers and persistent arrays those of Coq's own kernel. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt ExtrOCamlInt63 ExtrOCamlPArray.
From MicePlus Require Import Theorems.

(** Without these two lines, Coq 8.16 writes an ill-formed type. *)
Extraction NoInline PArray.array.
Extract Constant PArray.array "'a" => "'a Parray.t".

Extraction "verified.ml" rational_checker complex_checker.
