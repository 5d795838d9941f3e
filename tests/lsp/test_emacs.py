"""The set-up that docs/editors.md gives for Emacs, in a real Emacs."""

import os
import re
import shutil
import subprocess
import sysconfig

import pytest

from tests.material import ROOT

SESSION = """
(defun wait-for (done)
  (with-timeout (60 (error "Timed out"))
    (while (not (funcall done)) (accept-process-output nil 0.05))))
(find-file "door.ltlf")
(let ((eglot-sync-connect t)) (apply #'eglot (eglot--guess-contact)))
(flymake-start)
(wait-for #'flymake-diagnostics)
(advice-add 'completing-read :override (lambda (&rest _) "Explain conflict 1"))
(let ((last-nonmenu-event t)) (call-interactively #'eglot-code-actions))
(wait-for (lambda () (get-buffer "*ltlf*")))
(princ (with-current-buffer "*ltlf*" (buffer-string)))
(kill-emacs 0)
"""
EMACS = ["emacs", "--batch", "-f", "package-initialize", "--eval", "(require 'eglot)"]


def test_explain_opens_a_buffer(tmp_path):
    if not shutil.which("emacs") or subprocess.run(EMACS, capture_output=True).returncode:
        pytest.skip("needs Emacs with Eglot")
    [setup] = re.findall(r"```elisp\n(.*?)```", (ROOT / "docs/editors.md").read_text("utf-8"), re.S)
    (tmp_path / "init.el").write_text(f";; -*- lexical-binding: t -*-\n{setup}{SESSION}")
    (tmp_path / "door.ltlf").write_text("Shut: G !open\nOpen: F open\n")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    result = subprocess.run(
        [*EMACS, "-l", "init.el"],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("Conflict 1: Shut and Open cannot hold together")
    assert result.stdout.count("\n") > 5
