"""Imports run one way, with no circle. An import inside a function counts like any other."""

import ast
import graphlib

import pytest

from tests.support import ROOT

# No part may import from a layer before its own. The package's top only re-exports the port.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"validation"},
    {"textbook", "tables"},
    {"_variants"},
    {""},
    {"port", "fortran", "oracle", "stats"},
    {"_book"},
    {"results", "_support"},
]
LAYER_OF = {part: index for index, layer in enumerate(LAYERS) for part in layer}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "nr_port").rglob("*.py")
}


def imported_by(source):
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else node.module for name in names}
    return found & set(MODULES)


def part_of(module):
    return [*module.split("."), ""][1]


def wrong_way(graph):
    return [
        f"{module} imports {other}"
        for module, others in graph.items()
        for other in others
        if LAYER_OF[part_of(module)] > LAYER_OF[part_of(other)]
    ]


@pytest.fixture(scope="module")
def graph():
    return {name: imported_by(path.read_text("utf-8")) - {name} for name, path in MODULES.items()}


def test_every_part_has_a_layer():
    assert set(map(part_of, MODULES)) == set(LAYER_OF)


def test_imports_run_one_way(graph):
    assert wrong_way(graph) == []


@pytest.mark.parametrize("depth", [2, 3, None], ids=["parts", "their folders", "modules"])
def test_there_is_no_circle(graph, depth):
    def group(module):
        return ".".join(module.split(".")[:depth])

    groups = graphlib.TopologicalSorter()
    for module, others in graph.items():
        groups.add(group(module), *set(map(group, others)) - {group(module)})
    assert set(groups.static_order()) == set(map(group, MODULES))  # or a CycleError shows it


@pytest.mark.parametrize(
    "source",
    ["import nr_port.cli", "def late():\n    from nr_port import tables", "import nr_port"],
)
def test_a_wrong_import_is_noticed(source):
    assert wrong_way({"nr_port.oracle._tails": imported_by(source)})
