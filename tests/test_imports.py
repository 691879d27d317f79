"""Imports run one way, with no circle. An import inside a function counts like any other."""

import ast
import graphlib
import itertools
import re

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
# The same within a package, for its folders. Its other modules may lie between any two.
FOLDERS = {
    "stats": [
        {"_matrix"},
        {"_correlation", "_ks2d"},
        {"_pvalues", "_intervals"},
        {"_sums"},
        {"_input"},
    ],
    "textbook": [{"plots"}, {"_explain"}, {"_running"}, {"_reproduce"}],
    "validation": [
        {"_locating"},
        {"_reports"},
        {"_diagnosis"},
        {"_judging"},
        {"_subjects"},
        {"_cases"},
    ],
}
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


@pytest.mark.parametrize("part", FOLDERS)
def test_folders_import_only_from_the_layers_after_their_own(graph, part):
    layer_of = {name: index for index, layer in enumerate(FOLDERS[part]) for name in layer}
    assert set(layer_of) == {
        each.parent.name for each in ROOT.glob(f"nr_port/{part}/*/__init__.py")
    }

    def folder_of(module):
        folder = [*module.split("."), "", ""][2]
        return folder if part_of(module) == part and folder in layer_of else None

    edges = {(folder_of(module), folder_of(other)) for module in graph for other in graph[module]}
    between = {(a, b) for a, b in edges if a and b and a != b}
    assert between
    assert [(a, b) for a, b in between if layer_of[a] >= layer_of[b]] == []


def test_the_arithmetic_knows_no_analysis_and_the_analysis_no_pages(graph):
    order = ["pages", "analysis", "following", "arithmetic"]
    layer_of = {
        module: order.index(folder)
        for module in graph
        for folder in order
        if module.startswith(f"nr_port.textbook._running.{folder}.")
    }
    edges = {(layer_of[a], layer_of[b]) for a in layer_of for b in graph[a] if b in layer_of}
    assert {(a, b) for a, b in edges if a != b} == set(itertools.combinations(range(4), 2))


def private_imports(module, source):
    """Of the private modules or names of another package."""
    found = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            found += [start + alias.name for alias in node.names]
    foreign = [n for n in found if n.startswith("nr_port.") and part_of(n) != part_of(module)]
    return [name for name in foreign if any(word[0] == "_" for word in name.split(".")[2:])]


def test_a_package_is_used_through_what_it_exports():
    for module, path in MODULES.items():
        assert private_imports(module, path.read_text("utf-8")) == [], module
    assert private_imports("nr_port.cli.ks2d", "from nr_port.stats._kernels import kernels")
    assert private_imports("nr_port.cli.ks2d", "from nr_port.oracle import _tails")


def test_the_kernels_call_one_another_in_no_circle():
    sources = {path: path.read_text("utf-8") for path in ROOT.glob("nr_port/stats/kernels/**/*.c")}
    definition = re.compile(r"^(?!static|ALWAYS_INLINE|typedef)\w[\w ]* \**(\w+)\(", re.MULTILINE)
    home_of = {name: path for path, text in sources.items() for name in definition.findall(text)}
    assert home_of["rank_few_values"].name == "few_values.c"
    calls = {
        path: {home_of[name] for name in re.findall(r"(\w+)\(", text) if name in home_of} - {path}
        for path, text in sources.items()
    }
    assert set(graphlib.TopologicalSorter(calls).static_order()) == set(sources)
