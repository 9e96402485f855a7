"""PGSolver games, from the file to the answer, beside the fastest of Oink's solvers on each.

Oink's generators, such as `tc+`, are taken from the folder of the `oink` on the PATH.
"""

import pathlib
import random
import shutil
import sys

from harness import Bench, Command, measure

Arguments = tuple[str | int, ...]

OINK_SETTINGS = [
    *("--zlk", "--npp", "--fpj", "--tl", "--rtl", "--psi", "--fpi"),
    *("--zlk -w 2", "--psi -w 2", "--fpi -w 2"),
]
MOST_SECONDS = 8
ARBITER = "amba_decomposed_arbiter_9"
RANDOM_GAMES: list[Arguments] = [
    (1_000_000, 8),
    (1_000_000, 100, "--degree", 1, 2),
    (1_000_000, 1000, "--degree", 8, 12),
    (1_000_000, 1_000_000),
]
# Each of these also runs with its vertices shuffled.
FAMILIES: list[Arguments] = [
    ("jurdzinski.py", 2, 2000),
    ("jurdzinski.py", 10, 1000),
    ("jurdzinski.py", 100, 300),
    ("tc+", 20),
    ("tc+", 24),
    ("random_game.py", 30_000, 30_000, "--degree", 3, 3, "--bipartite"),
    ("random_game.py", 100_000, 100_000, "--degree", 2, 2, "--bipartite"),
]
OINKS_GAMES: list[Arguments] = [
    ("rngame", 200_000, 200_000, 1, 3),
    ("stgame", 100_000, 1, 4, 1, 4),
    ("tc", 100),
    ("counter_core", 100),
    ("counter_dp", 300),
    ("counter_m", 1000),
    ("counter_ortl", 100),
    ("counter_qpt", 1000),
    ("counter_rob", 60),
    ("counter_rr", 1000),
    ("counter_symsi", 1000),
]


def words(arguments: Arguments, separator: str = " ") -> str:
    return separator.join(map(str, arguments))


def game_of(bench: Bench, command: Arguments) -> pathlib.Path | None:
    program, name = str(command[0]), f"{words(command, '_')}.pg"
    if program.endswith(".py"):
        return bench.generated(name, program, *command[1:])
    oink = shutil.which("oink")
    if oink and (generator := pathlib.Path(oink).with_name(program)).exists():  # the system has a `tc` of its own
        return bench.made(name, [generator, *command[1:]])
    print(f"there is no oink with {program} beside it, so that is left out", file=sys.stderr)
    return None


def shuffled(game: pathlib.Path) -> pathlib.Path:
    rows = [line.rstrip(";").split() for line in game.read_text().splitlines() if line[:1].isdigit()]
    random.Random(1).shuffle(rows)
    number = {row[0]: str(place) for place, row in enumerate(rows)}
    lines = (
        f"{number[row[0]]} {row[1]} {row[2]} {','.join(number[to] for to in row[3].split(','))};\n" for row in rows
    )
    path = game.with_name(f"shuffled-{game.name}")
    path.write_text(f"parity {len(rows)};\n{''.join(lines)}")
    return path


def check(bench: Bench, path: pathlib.Path) -> float:
    """Has the checker confirm munu's solution, and returns the seconds that all of that took."""
    result = measure([bench.munu, "solve", path, "--verify"])
    if not result.answered:
        raise SystemExit(f"{path}: {result}\n{result.stderr}")
    return result.seconds


def fastest_oink(game: pathlib.Path, limit: float) -> str | None:
    """Most settings take very long on any one game, so they race under a limit that grows until one answers."""
    best = None
    for setting in OINK_SETTINGS:
        if (result := measure(["oink", *setting.split(), game], limit)).answered:
            best, limit = setting, result.seconds
    return best if best or limit >= MOST_SECONDS else fastest_oink(game, min(4 * limit, MOST_SECONDS))


def beside_oink(bench: Bench, case: str, game: pathlib.Path, repeats: int | None = None) -> None:
    seconds = check(bench, game)
    commands: dict[str, Command] = {"munu": [bench.munu, "solve", game]}
    commands["munu --threads 1"] = [*commands["munu"], "--threads", 1]
    if bench.has_peer("oink"):
        if setting := fastest_oink(game, min(4 * seconds, MOST_SECONDS)):
            commands[f"oink {setting}"] = ["oink", *setting.split(), game]
        else:
            case += f" (no setting of Oink answers in {MOST_SECONDS} s)"
    bench.compare(case, commands, repeats=repeats)


def ladder(bench: Bench, size: int) -> pathlib.Path:
    path = bench.data / f"ladder-{size}.eq"
    forms = ("x{} =max x{} or x{}\n", "x{} =min x{} and x{}\n")
    path.write_text("".join(forms[i % 2].format(i, max(i - 1, 0), min(i + 1, size - 1)) for i in range(size)))
    return path


def compare_checked(bench: Bench, case: str, inputs: dict[str, pathlib.Path]) -> None:
    for path in inputs.values():
        check(bench, path)
    bench.compare(case, {name: [bench.munu, "solve", path] for name, path in inputs.items()})


def run_beside_oink(bench: Bench) -> None:
    if bench.wants(ARBITER) and (arbiter := bench.published(f"corpus/games/{ARBITER}.pg")):
        beside_oink(bench, ARBITER, arbiter, repeats=11 * bench.repeats)
        measures: Command = [bench.munu, "solve", arbiter, "--engine", "measures"]
        commands = {"munu --engine measures": measures}
        if bench.has_peer("oink"):
            commands["oink --spm"] = ["oink", "--spm", arbiter]
        bench.compare(f"{ARBITER}, by progress measures", commands)
    random_games = [("random_game.py", *arguments) for arguments in RANDOM_GAMES]
    groups = {"random": random_games, "family": FAMILIES, "hard": OINKS_GAMES}
    for group, generators in groups.items():
        for generator in generators:
            if bench.wants(case := f"{group}: {words(generator)}") and (game := game_of(bench, generator)):
                beside_oink(bench, case, game)
                if generator in FAMILIES:
                    beside_oink(bench, f"{case}, shuffled", shuffled(game))


def run(bench: Bench) -> None:
    def random_game(*arguments: str | int) -> pathlib.Path:
        return bench.generated(f"random_game.py_{words(arguments, '_')}.pg", "random_game.py", *arguments)

    run_beside_oink(bench)
    if bench.wants("ladder"):
        compare_checked(bench, "ladder", {f"{size:,} equations": ladder(bench, size) for size in (50_000, 500_000)})
    if bench.wants("sparse"):
        sparse: Arguments = (300_000, 300_000, "--degree", 2, 2, "--seed")
        compare_checked(bench, "sparse", {f"seed {seed}": random_game(*sparse, seed) for seed in range(1, 11)})
    if bench.wants("scaling"):
        sizes = (10**6, 3 * 10**6, 10**7)
        compare_checked(bench, "scaling", {f"{size:,} vertices": random_game(size, 8) for size in sizes})
