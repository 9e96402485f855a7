"""The symbolic engine beside pbessolvesymbolic: Connect Four and the dining philosophers.

Boards from 6x5 on take minutes and gigabytes. They run only when --only names them, as in `--only large-7x5`.
"""

import pathlib

from harness import GENERATORS, Bench, Command

PEER = ["pbessolvesymbolic", "--groups=simple", "--cached", "--threads=2"]
BOARDS = [(5, 4), (6, 4), (5, 5)]
LARGE_BOARDS = [(6, 5), (7, 5), (6, 6)]
PHILOSOPHERS = 100
PEER_PHILOSOPHER_SECONDS = 20
FORMULAS = {"no_deadlock": "true", "can_eat": "true", "can_starve": "true", "must_eat": "false"}


def board_files(bench: Bench, columns: int, rows: int) -> tuple[pathlib.Path, pathlib.Path]:
    name = f"four-{columns}x{rows}"
    return (
        bench.generated(f"{name}.mcrl2", "connect_four.py", columns, rows),
        bench.generated(f"{name}.pbes.txt", "connect_four.py", columns, rows, "--pbes"),
    )


def connect_four(bench: Bench, case: str, columns: int, rows: int) -> None:
    process, pbes = board_files(bench, columns, rows)
    commands: dict[str, Command] = {
        "munu, process": [bench.munu, "check", process, GENERATORS / "connect_four.mcf"],
        "munu, PBES": [bench.munu, "solve", pbes],
    }
    if bench.has_peer("txt2pbes", PEER[0]):
        commands[PEER[0]] = [*PEER, bench.made(f"{case}.pbes", ["txt2pbes", pbes, "{}"])]
    bench.compare_answering("false", case, commands)


def large_board(bench: Bench, case: str, columns: int, rows: int) -> None:
    process, pbes = board_files(bench, columns, rows)
    forms: dict[str, Command] = {
        "process": ["check", process, GENERATORS / "connect_four.mcf"],
        "pbes": ["solve", pbes],
        "verified": ["solve", pbes, "--verify"],
    }
    for form, arguments in forms.items():
        bench.run_large(f"{case}-{form}", arguments)


def philosophers(bench: Bench, case: str, formula: str) -> None:
    process = bench.generated(f"philosophers-{PHILOSOPHERS}.mcrl2", "philosophers.py", PHILOSOPHERS)
    mcf = GENERATORS / f"{formula}.mcf"
    commands: dict[str, Command] = {"munu": [bench.munu, "check", process, mcf]}
    if bench.has_peer("txt2lps", "lps2pbes", PEER[0]):
        lps = bench.made(f"philosophers-{PHILOSOPHERS}.lps", ["txt2lps", process, "{}"])
        pbes = bench.made(f"{case}.pbes", ["lps2pbes", "-f", mcf, lps, "{}"])
        commands[PEER[0]] = [*PEER, "--chaining", "--saturation", pbes]
    bench.compare_answering(FORMULAS[formula], case, commands, PEER_PHILOSOPHER_SECONDS)


def run(bench: Bench) -> None:
    for columns, rows in BOARDS:
        if bench.wants(case := f"four-{columns}x{rows}"):
            connect_four(bench, case, columns, rows)
    for formula in FORMULAS:
        if bench.wants(case := f"philosophers-{PHILOSOPHERS}-{formula}"):
            philosophers(bench, case, formula)
    for columns, rows in LARGE_BOARDS:
        large_board(bench, f"large-{columns}x{rows}", columns, rows)
