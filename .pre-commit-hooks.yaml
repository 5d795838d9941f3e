- id: ltlf-check
  name: ltlf check
  description: Fail if a specification has a conflict, a dead end or a failed check, or is invalid or undecided.
  entry: ltlf check
  language: python
  files: (?i)\.(ltlf|ltl|pltl|ltlfconj|mltl|decl)$

- id: ltlf-format
  name: ltlf format
  description: Lay out specifications in the standard way.
  entry: ltlf format
  language: python
  files: (?i)\.(ltlf|ltl|pltl|ltlfconj|mltl|decl)$
