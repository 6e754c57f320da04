"""Checks the Python package's layers and kinds of project. It needs only the standard library.

Usage: python3 scripts/python_layers.py [PACKAGE_FOLDER]
"""

import ast
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

PACKAGE = "reality_ledger"
# Each imports only from those before it.
LAYERS = [
    *("wording", "remedies", "errors", "display", "log", "formats", "scoring", "frames", "check"),
    *("verify", "client", "search", "optuna", "sklearn", "__init__", "__main__"),
]
KINDS = ("search", "forward")
# These belong to a kind, but a release fixed their import paths.
OUTSIDE_THEIR_FOLDER = {"optuna": "search", "sklearn": "search"}


def kind_of(module):
    return next((part for part in module if part in KINDS), OUTSIDE_THEIR_FOLDER.get(module[0]))


def is_table(module):
    """A layer's table of kinds is its kinds.py. The package's own is its list of public names."""
    return module[1:] == ("kinds",) or module == ("__init__",)


def imports_in(module, tree, modules):
    """Each import's line and module, also inside functions and under TYPE_CHECKING."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            base = []
        elif isinstance(node, ast.ImportFrom):
            base = [PACKAGE, *module][: -node.level] if node.level else []
            base += node.module.split(".") if node.module else []
        else:
            continue
        for alias in node.names:
            package, *path = base + alias.name.split(".")
            # The last name may be a module, a folder, or something that one of those defines.
            candidates = (tuple(each) for stem in (path, path[:-1]) for each in (stem, [*stem, "__init__"]))
            found = next((each for each in candidates if each in modules), None)
            if package == PACKAGE and found:
                yield node.lineno, found


def import_faults(module, imported):
    own, other = kind_of(module), kind_of(imported)
    if imported[0] in LAYERS and LAYERS.index(imported[0]) > LAYERS.index(module[0]):
        yield "is in a later layer"
    if other and own and other != own:
        yield "belongs to another kind"
    if other and not own and not is_table(module):
        yield "belongs to a kind, and only a table of kinds may import it"


def compares_formats(node):
    if not isinstance(node, ast.Compare):
        return False
    sides = [node.left, *node.comparators]
    values = [each for side in sides for each in getattr(side, "elts", [side])]
    has_number = any(isinstance(each, ast.Constant) and type(each.value) is int for each in values)
    return has_number and any("format" in ast.unparse(side).lower() for side in sides)


def faults_in(folder):
    modules = {
        path.relative_to(folder).with_suffix("").parts: ast.parse(path.read_bytes(), path)
        for path in sorted(folder.rglob("*.py"))
    }
    if not modules:
        yield f"{folder} holds no Python files"
    graph = {}
    for module, tree in modules.items():
        name = "/".join(module) + ".py"
        if module[0] not in LAYERS:
            yield f"{name} is in no layer; add it to LAYERS"
            continue
        for line, imported in imports_in(module, tree, modules):
            other = "/".join(imported) + ".py"
            graph.setdefault(name, []).append(other)
            yield from (
                f"{name}:{line} imports {other}, which {why}" for why in import_faults(module, imported)
            )
        for node in filter(compares_formats, ast.walk(tree)):
            yield f"{name}:{node.lineno} compares a format's number; ask the table in formats/versions.py"
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        yield "These import each other in a cycle: " + " -> ".join(reversed(error.args[1]))


if __name__ == "__main__":
    given = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1] / "sdk/python/src" / PACKAGE
    sys.exit("\n".join(dict.fromkeys(faults_in(Path(given)))) or None)
