"""Model checking beside mCRL2: ten dining philosophers, from the .aut file and from the linear process."""

import pathlib
import shlex

from harness import GENERATORS, Bench, Command

PHILOSOPHERS = 10
FORMULAS = {"no_deadlock": "true", "can_eat": "true", "can_starve": "true", "must_eat": "false"}
SOLVER = ["pbessolve", "--threads=2"]


def linear_process(bench: Bench, process: pathlib.Path) -> pathlib.Path:
    return bench.made(f"philosophers-{PHILOSOPHERS}.lps", ["txt2lps", process, "{}"])


def from_aut(bench: Bench, case: str, process: pathlib.Path, formula: str) -> None:
    aut = bench.made(f"philosophers-{PHILOSOPHERS}.aut", [bench.munu, "convert", process, "--to", "aut"])
    mcf = GENERATORS / f"{formula}.mcf"
    commands: dict[str, Command] = {"munu": [bench.munu, "check", aut, mcf]}
    if bench.has_peer("txt2lps", "lts2pbes", SOLVER[0]):
        translate = ["lts2pbes", f"--lps={linear_process(bench, process)}", "-f", str(mcf), str(aut)]
        commands["lts2pbes | pbessolve"] = ["sh", "-c", f"{shlex.join(translate)} | {shlex.join(SOLVER)}"]
    bench.compare_answering(FORMULAS[formula], case, commands)


def from_process(bench: Bench, case: str, process: pathlib.Path, formula: str) -> None:
    mcf = GENERATORS / f"{formula}.mcf"
    commands: dict[str, Command] = {"munu, zielonka": [bench.munu, "check", process, mcf, "--engine", "zielonka"]}
    if bench.has_peer("txt2lps", "lps2pbes", SOLVER[0]):
        translate: Command = ["lps2pbes", "-f", mcf, linear_process(bench, process), "{}"]
        commands[SOLVER[0]] = [*SOLVER, bench.made(f"philosophers-{PHILOSOPHERS}-{formula}.pbes", translate)]
    bench.compare_answering(FORMULAS[formula], case, commands)


def run(bench: Bench) -> None:
    process = bench.generated(f"philosophers-{PHILOSOPHERS}.mcrl2", "philosophers.py", PHILOSOPHERS)
    for form, measure in ("aut", from_aut), ("process", from_process):
        for formula in FORMULAS:
            if bench.wants(case := f"{form}-{formula}"):
                measure(bench, case, process, formula)
