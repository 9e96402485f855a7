#!/usr/bin/env python3
"""Check the direction of includes: layers.py [ROOT]

A folder includes only what USES gives it, directly or by way of others, and the folders within one part of the
runtime form no cycle.
"""

import collections
import graphlib
import pathlib
import re
import sys
from collections.abc import Iterator

USES = {
    "runtime/base": "",
    "runtime/glue": "",
    "runtime/tbb": "runtime/base",
    "runtime/mdd": "runtime/base",
    "runtime/games": "runtime/base",
    "runtime/engines": "runtime/games runtime/mdd",
    "runtime/formats": "runtime/games",
    "runtime/logic": "runtime/formats",
    "runtime/data": "runtime/base runtime/glue",
    "runtime/lattices": "runtime/data",
    "runtime/meanings": "runtime/lattices",
    "runtime/equations": "runtime/formats runtime/meanings",
    "runtime/values": "runtime/equations",
    "runtime/solving": "runtime/engines runtime/logic runtime/values",
    "runtime/driver": "runtime/solving",
    "runtime/api": "runtime/solving",
    "runtime/package": "runtime/driver",
    "generator": "runtime/driver runtime/tbb",
    "grammar": "generator",
    "runtime/mpi": "generator",
}


def part_of(path: str) -> str:
    return "/".join(path.split("/")[: 2 if path.startswith("runtime/") else 1])


def usable_by(part: str) -> set[str]:
    return {part}.union(*map(usable_by, USES[part].split()))


def includes(root: pathlib.Path) -> Iterator[tuple[str, int, str]]:
    for folder in ("generator", "grammar", "runtime"):
        for file in sorted((root / folder).rglob("*")):
            lines = file.read_text().splitlines() if file.suffix in (".cpp", ".hpp", ".l", ".y") else []
            for number, line in enumerate(lines, 1):
                if found := re.match(r'\s*#\s*include ["<]((?:\.\.|generator|grammar|runtime|tests)/.*)[">]', line):
                    yield file.relative_to(root).as_posix(), number, found[1]


def faults(root: pathlib.Path) -> Iterator[str]:
    inner: dict[str, set[str]] = collections.defaultdict(set)
    for file, number, header in includes(root):
        part = part_of(file)
        if part not in USES:
            yield f"{file}:{number}: {part} has no row in .ci/layers.py"
        elif part_of(header) not in usable_by(part):
            yield f"{file}:{number}: {part} may not include {header}"
        elif part.startswith("runtime/") and min(file.count("/"), header.count("/")) > 2:
            source, target = ("/".join(path.split("/")[:3]) for path in (file, header))
            inner[source] |= {target} - {source}
    try:
        graphlib.TopologicalSorter(inner).prepare()
    except graphlib.CycleError as cycle:
        yield "these folders include each other: " + " <- ".join(cycle.args[1])


if __name__ == "__main__":
    root = pathlib.Path(sys.argv[1]) if sys.argv[1:] else pathlib.Path(__file__).resolve().parent.parent
    findings = list(faults(root))
    print("\n".join(findings) or "includes: every one points downwards")
    sys.exit(1 if findings else 0)
