# `make` checks the proof and builds build/nnf2trace-formal. `./install` also fetches the tools, and installs it.

THEORIES := Spec Lists Logic Ring Count Table Index Hints Component Reductions Pieces Walk \
            Clauses Twins Shown Steps Checker Tally Fractions Theorems
SOURCES := scanner dimacs session line trace preprocessing splitting naming replay shards main
COQC := coqc -q -noglob -Q . MicePlus
OCAMLOPT := ocamlfind ocamlopt -package zarith,unix,coq-core.vm -inline 200
# Coq's own machine integers and persistent arrays. They are compiled here, since its library lets nothing be inlined.
KERNEL := uint63.mli uint63.ml parray.mli parray.ml

.DELETE_ON_ERROR:
.PHONY: all clean

all: build/nnf2trace-formal build/Examples.vo

build/proved: $(THEORIES:%=theories/%.v)
	mkdir -p build
	cd build && for name in $(THEORIES); do \
	  echo "checking $$name.v"; $(COQC) -o $$name.vo ../theories/$$name.v || exit; \
	done
	touch $@

build/Examples.vo: theories/Examples.v build/proved
	cd build && $(COQC) -o Examples.vo ../$<

# The theorems may rest on Coq's primitive integers and arrays, and on nothing else.
build/assumptions: theories/Assumptions.v build/proved audit
	cd build && $(COQC) -o Assumptions.vo ../$< >assumptions
	./audit $@

build/verified.ml: theories/Extract.v build/assumptions
	cd build && $(COQC) -o Extract.vo ../$<

build/nnf2trace-formal: build/verified.ml $(SOURCES:%=program/%.ml)
	cp $(SOURCES:%=program/%.ml) $(KERNEL:%=$$(ocamlfind query coq-core.kernel)/%) build
	cd build && $(OCAMLOPT) -c -w -a $(KERNEL) verified.mli verified.ml
	cd build && $(OCAMLOPT) -w +a-4-40-41-42-44-45-70 -strict-sequence -linkpkg -o nnf2trace-formal \
	  uint63.cmx parray.cmx verified.cmx $(SOURCES:%=%.ml)

clean:
	rm -rf build
