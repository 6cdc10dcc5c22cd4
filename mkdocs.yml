site_name: nnf2trace
site_description: Model counts that you can trust
site_dir: build/site
strict: true
theme:
  name: readthedocs
  highlightjs: false # it would come from another host
extra_css:
  - site.css
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
exclude_docs: "*.gv"
nav:
  - Home: index.md
  - Glossary: glossary.md
  - Guides:
      - guides/first-steps.md
      - guides/compiler.md
      - guides/problog.md
      - guides/fault-tree.md
      - guides/feature-model.md
      - guides/hard-formula.md
  - Reference:
      - reference/install.md
      - reference/commands.md
      - reference/queries.md
      - reference/estimates.md
      - reference/pictures.md
      - reference/circuits.md
      - reference/compiling.md
      - reference/stand-ins.md
      - reference/clusters.md
      - reference/formal.md
      - reference/formats.md
      - reference/model-files.md
      - reference/library.md
      - reference/functions.md
      - reference/limits.md
      - benchmarks.md
      - corpus.md
  - How it works:
      - how-it-works/trust.md
      - how-it-works/architecture.md
      - how-it-works/preprocessing.md
      - how-it-works/answers.md
      - how-it-works/polynomials.md
      - how-it-works/estimator.md
      - how-it-works/mice.md
      - how-it-works/mice-plus.md
      - how-it-works/cpog.md
      - how-it-works/theorem.md
