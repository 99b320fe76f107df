import os
import subprocess
import sys
from pathlib import Path


def test_caches_in_a_temporary_folder_when_install_and_home_are_read_only(tmp_path):
    script = tmp_path / "kernel.py"
    script.write_text(
        "from pile_models.compiling import entry\n@entry\ndef twice(x):\n    return 2 * x\n"
        "print(twice(2), len(twice.stats.cache_hits))\n"
    )
    (tmp_path / "__pycache__").touch()  # a file in the way stops even a superuser
    blocked = str(tmp_path / "__pycache__" / "home")
    environment = {**os.environ, "HOME": blocked, "XDG_CACHE_HOME": blocked, "TMPDIR": str(tmp_path)}
    environment.pop("NUMBA_CACHE_DIR", None)
    runs = [subprocess.check_output([sys.executable, script], env=environment, text=True) for _ in range(2)]
    assert [run.split() for run in runs] == [["4", "0"], ["4", "1"]]


def test_no_kernel_asks_numba_for_its_own_cache():
    root = Path(__file__).parents[2]
    sources = [*(root / "designer").rglob("*.py"), *(root / "models").rglob("*.py")]
    assert sources and [path for path in sources if "cache=True" in path.read_text(encoding="utf-8")] == []
