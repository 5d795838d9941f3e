"""Starting the worker. This imports little, so that both processes can load side by side."""

from __future__ import annotations

import os
import subprocess
import sys

_LIBRARY_FOLDERS = ("site-packages", "dist-packages")


class Child(subprocess.Popen[bytes]):
    """A worker process that has just been started. Hand it to `supervisor.Worker`."""

    def __init__(self) -> None:
        command = _command()
        self._lifeline: int | None = None
        inherited: list[int] = []
        flags = 0
        if sys.platform == "linux":
            far_end, self._lifeline = os.pipe()
            inherited.append(far_end)
            command.append(str(far_end))
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        try:
            super().__init__(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=inherited,
                # In a group of its own, so that Ctrl-C reaches only the parent.
                process_group=None if sys.platform == "win32" else 0,
                creationflags=flags,
            )
        except OSError:
            self.cut_lifeline()
            raise
        finally:
            for descriptor in inherited:
                os.close(descriptor)

    def cut_lifeline(self) -> None:
        """Closes the pipe whose end tells the child that its parent is gone."""
        if self._lifeline is not None:
            os.close(self._lifeline)
            self._lifeline = None


def _command() -> list[str]:
    """Runs this very copy of the package, also from a clone, and as isolated as this process."""
    flags = sys.flags
    inherited = {"-I": flags.isolated, "-E": flags.ignore_environment, "-s": flags.no_user_site}
    # -P keeps the user's folder off the import path.
    python = [sys.executable, "-P", *[flag for flag, wanted in inherited.items() if wanted]]
    home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    if os.path.basename(home) in _LIBRARY_FOLDERS:
        return [*python, "-m", "ltlf_ls.worker"]
    program = "import sys; sys.path.insert(0, sys.argv.pop(1)); import ltlf_ls.worker.__main__"
    return [*python, "-c", program, home]
