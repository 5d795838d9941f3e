"""Formulas and traces as the solvers hold them: the shared graph, and its clauses."""
