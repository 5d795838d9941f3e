"""From a path, a folder or a pattern to files of runs."""

from __future__ import annotations

import os

EXTENSIONS = (".csv", ".tsv", ".xes", ".json", ".csv.gz", ".tsv.gz", ".xes.gz")


def is_run_file(name: str) -> bool:
    return name.lower().endswith(EXTENSIONS)


def matching(pattern: str, folder: str = "") -> list[str]:
    """Sorted, and each relative to `folder`. A path that matches nothing stays, and fails later."""
    whole = os.path.join(folder, pattern)
    is_pattern = any(wildcard in pattern for wildcard in "*?") and not os.path.lexists(whole)
    if not is_pattern and not os.path.isdir(whole):
        return [pattern]
    from glob import escape, glob

    # Brackets are common in names, and are no wildcards.
    wanted = pattern.replace("[", "[[]") if is_pattern else os.path.join(escape(pattern), "**")
    found = glob(wanted, root_dir=folder or None, recursive=True)
    files = [path for path in found if os.path.isfile(os.path.join(folder, path))]
    return sorted(files if is_pattern else filter(is_run_file, files)) or [pattern]
