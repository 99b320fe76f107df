import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_every_direct_import_is_declared_with_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    required = [*project["dependencies"], *project["optional-dependencies"]["cluster"]]
    declared = {re.match(r"([\w-]+)>=", line)[1].replace("-", "_") for line in required}
    imported = set()
    for path in [*(ROOT / "designer").rglob("*.py"), *(ROOT / "models").rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                modules = [node.module] if isinstance(node, ast.ImportFrom) else [name.name for name in node.names]
                imported |= {module.partition(".")[0] for module in modules}
    assert imported - set(sys.stdlib_module_names) - {"designer", "pile_models"} == declared
