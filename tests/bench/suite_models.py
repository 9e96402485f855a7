"""Models that others wrote, with default options.

The folder `models` under --data holds them: `kant/` from the experiments of Kant and van de Pol, and `mcrl2/` from
mCRL2's examples. Cases named `large-...` take minutes, and run only when --only names them.
"""

import dataclasses
import pathlib
import shlex

from harness import GENERATORS, LARGE_SECONDS, Bench, Command

SECONDS = 300
PHILOSOPHERS = 100
# The options of mcrl22lps that are tried for the best linear form.
LINEARISATIONS = {"default": "", "n": "-n", "regular2": "-fDn -lregular2"}


@dataclasses.dataclass(frozen=True)
class Case:
    name: str
    model: str
    answer: str
    formula: str = "kant/nodeadlock.mcf"
    linearisations: tuple[str, ...] = tuple(LINEARISATIONS)  # those with which mcrl22lps ends


CASES = [
    Case("four-5x4", "kant/four5.mcrl2", "false", "kant/yellow_wins.mcf"),
    Case("domineering", "mcrl2/domineering.mcrl2", "true"),
    Case("clobber", "mcrl2/clobber.mcrl2", "true"),
    Case("othello", "mcrl2/othello.mcrl2", "false", "mcrl2/red_wins_always.mcf"),
    Case("1394", "mcrl2/1394-fin.txt", "true"),
    Case("wheel-nodeadlock", "kant/wheel.txt", "true"),
    Case("wheel-absence", "kant/wheel.txt", "true", "kant/absence.mcf"),
    Case("wheel-progress", "kant/wheel.txt", "false", "kant/progress.mcf"),
    Case("wheel-responsiveness", "kant/wheel.txt", "false", "kant/responsiveness.mcf"),
]
SPECIFICATIONS = [
    Case("1394", "mcrl2/1394-fin.mcrl2", "true"),
    Case("flexray", "mcrl2/flexray.mcrl2", "true", "mcrl2/eventually_comm.mcf", linearisations=("default",)),
    Case("wheel", "kant/wheel.mcrl2", "true"),
    Case("MLV", "mcrl2/MLV/MLV.mcrl2", "true", "mcrl2/MLV/CONT_5.mcf"),
]
LARGE = [
    Case("garage", "mcrl2/garage-r3.mcrl2", "true"),
    Case("tanenbaum", "mcrl2/swp_with_tanenbaums_bug.mcrl2", "true"),
]
# Those that only the symbolic engine answers.
VERIFIED = [Case("four-6x5", "kant/four6.mcrl2", "false", "kant/yellow_wins.mcf"), LARGE[1]]


def linear_form(bench: Bench, model: pathlib.Path, options: str) -> pathlib.Path:
    pipeline = shlex.join(["mcrl22lps", *LINEARISATIONS[options].split(), str(model)]) + " | lpspp"
    return bench.made(f"{model.stem}-{options}.txt", ["bash", "-o", "pipefail", "-c", pipeline])


def checks(bench: Bench, forms: dict[str, pathlib.Path], formula: pathlib.Path) -> dict[str, Command]:
    return {name: [bench.munu, "check", form, formula] for name, form in forms.items()}


def time_cases(bench: Bench, models: pathlib.Path) -> None:
    for case in CASES:
        if bench.wants(name := f"model-{case.name}"):
            command: Command = [bench.munu, "check", models / case.model, models / case.formula]
            bench.compare_answering(case.answer, name, {"munu": command}, SECONDS)


def beside_linear_forms(bench: Bench, models: pathlib.Path) -> None:
    for case in SPECIFICATIONS:
        if not bench.wants(name := f"specification-{case.name}"):
            continue
        forms = {"as written": models / case.model}
        if bench.has_peer("mcrl22lps", "lpspp"):
            forms |= {f"mcrl22lps, {key}": linear_form(bench, models / case.model, key) for key in case.linearisations}
        bench.compare_answering(case.answer, name, checks(bench, forms, models / case.formula), SECONDS)


def beside_own_boards(bench: Bench, models: pathlib.Path) -> None:
    for columns, rows in (5, 4), (6, 5):
        if bench.wants(name := f"lists-{columns}x{rows}"):
            own = bench.generated(f"four-{columns}x{rows}.mcrl2", "connect_four.py", columns, rows)
            lists = models / f"kant/four{columns}.mcrl2"
            commands: dict[str, Command] = {
                "a parameter for each cell": [bench.munu, "check", own, GENERATORS / "connect_four.mcf"],
                "Kant's lists": [bench.munu, "check", lists, models / "kant/yellow_wins.mcf"],
            }
            bench.compare_answering("false", name, commands, SECONDS)


def philosophers(bench: Bench) -> None:
    if bench.wants(name := f"specification-philosophers-{PHILOSOPHERS}"):
        components = bench.generated(f"table-{PHILOSOPHERS}.mcrl2", "philosophers.py", PHILOSOPHERS, "--components")
        linear = bench.generated(f"philosophers-{PHILOSOPHERS}.mcrl2", "philosophers.py", PHILOSOPHERS)
        forms = {"as components": components, "as a linear process": linear}
        bench.compare_answering("true", name, checks(bench, forms, GENERATORS / "no_deadlock.mcf"), SECONDS)


def large(bench: Bench, models: pathlib.Path) -> None:
    for case in LARGE:
        bench.run_large(f"large-{case.name}", ["check", models / case.model, models / case.formula])
    for case in VERIFIED:
        arguments: Command = ["check", models / case.model, models / case.formula, "--verify"]
        bench.run_large(f"large-verified-{case.name}", arguments, 2 * LARGE_SECONDS)


def run(bench: Bench) -> None:
    philosophers(bench)
    if models := bench.published("workloads/models"):
        for part in beside_linear_forms, time_cases, beside_own_boards, large:
            part(bench, models)
