"""The page for reviewers: one HTML file with no script, which loads nothing else."""
