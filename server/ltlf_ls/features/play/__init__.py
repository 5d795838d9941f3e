"""Playing a specification: the run that an editor holds, where runs come from, and their words."""
