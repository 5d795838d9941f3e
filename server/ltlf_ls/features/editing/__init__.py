"""Help with writing, which needs no solver: hover, completion, rename and the rest."""
