"""Which index start.py installs from."""

import os
import runpy
import shutil
import subprocess
from pathlib import Path

MIRROR = "https://mirror.example/simple"
UNSET = "extra-index-url =\nfind-links =\ncert =\ntrusted-host ="  # whatever this computer has


def test_uv_is_handed_the_index_that_pip_is_configured_with(tmp_path, monkeypatch):
    (settings := tmp_path / "pip.conf").write_text(f"[install]\nindex-url = {MIRROR}\n{UNSET}")
    for name in [name for name in os.environ if name.startswith(("PIP_", "UV_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(settings))
    indexes = []
    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setattr(subprocess, "call", lambda _, cwd, env: indexes.append(env["UV_INDEX_URL"]))
    uv = runpy.run_path(str(shutil.copy(Path(__file__).parents[3] / "start.py", tmp_path)))["uv"]
    assert uv("numpy")
    monkeypatch.setenv("PIP_INDEX_URL", f"{MIRROR}/other")
    assert uv("numpy") and indexes == [MIRROR, f"{MIRROR}/other"]
    for name in ("NO_INDEX", "EXTRA_INDEX_URL", "FIND_LINKS", "CERT"):  # which uv would not get
        with monkeypatch.context() as patch:
            patch.setenv(f"PIP_{name}", "1")
            assert not uv("numpy")
