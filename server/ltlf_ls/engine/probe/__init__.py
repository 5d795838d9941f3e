"""Short traces: the clingo probe, its SAT twin, and how deep they look."""
