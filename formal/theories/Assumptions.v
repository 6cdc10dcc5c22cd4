(** * What the theorems rest on

    The build fails if this prints anything but Coq's primitive integers and arrays. Nothing is imported, so the names
    come out with their modules. *)

From MicePlus Require Theorems.

Print Assumptions Theorems.rational_checker_sound.
Print Assumptions Theorems.complex_checker_sound.
Print Assumptions Theorems.checker_sound_in_any_ring.
