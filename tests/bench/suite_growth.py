"""Ten times the labels, summands, rules or operators should cost about ten times the time."""

from collections.abc import Callable

from harness import Bench, Command

SIZES = (5_000, 50_000)
Inputs = Callable[[int], list[str]]


def line(label: str, joint: str = " . ", named: str = "{}") -> Inputs:
    def inputs(size: int) -> list[str]:
        labels = [label.format(index) for index in range(size)]
        steps = "".join(f'({index},"{text}",{index + 1})\n' for index, text in enumerate(labels))
        actions = joint.join(named.format(text) for text in labels)
        formula = f"<{actions}>true" if joint == " . " else f"<({actions})*>[true]false"
        return [f"des (0,{size},{size + 1})\n{steps}", formula]

    return inputs


def summands(formula: str, enumerated: bool = False) -> Inputs:
    def inputs(size: int) -> list[str]:
        states = [f"s{index}" if enumerated else str(index) for index in range(size)]
        sort = "struct " + " | ".join(states) if enumerated else "Nat"
        body = "\n + ".join(
            f"(s == {state}) -> a({index}) . P({states[(index + 1) % size]})" for index, state in enumerate(states)
        )
        return [f"sort S = {sort}; act a: Nat;\nproc P(s: S) = {body};\ninit P({states[0]});", formula]

    return inputs


def rules(row: str, call: str) -> Inputs:
    def inputs(size: int) -> list[str]:
        rows = "\n".join(f"{row.format(index)} = {(index + 1) % size};" for index in range(size))
        declarations = "map f: Nat -> Nat; f: Nat # Nat -> Nat; var n: Nat;"
        return [f"{declarations} eqn {rows}\nact a; proc P(s: Nat) = a . P({call}); init P(0);", "[true*]<true>true"]

    return inputs


def disjunction(size: int) -> list[str]:
    guard = " || ".join(f"s == {index} && b" for index in range(size))
    model = f"act a; proc P(s: Nat, b: Bool) = ({guard}) -> a . P((s + 1) mod {size}, b); init P(0, true);"
    return [model, "[true*]<a>true"]


CASES: dict[str, Inputs] = {
    "labels-numbers": line("a({})"),
    "labels-names": line("a(v{})"),
    "labels-quoted": line("a({})", named='"{}"'),
    "labels-alternatives": line("a({})", joint=" || "),
    "summands-numbers": summands("[true*]<true>true"),
    "summands-enumeration": summands("[true*]<true>true", enumerated=True),
    "summands-alternation": summands("nu X. mu Y. <a(0)>X || <!a(0)>Y"),
    "guard-disjunction": disjunction,
    "rules": rules("f({})", "f(s)"),
    "rules-second-argument": rules("f(0, {})", "f(0, s)"),
    "rules-conditions": rules("n == {} -> f(n)", "f(s)"),
}


OPERATOR_COUNTS = (50, 500)
OPERATORS = {
    "operators-called": "operator f{0}(x, y) means min(x + {0}, y)",
    "operators-infix": 'operator f{0}(x, y) syntax x "op{0}" y left {0} means min(x + {0}, y)',
    "operators-prefix": 'operator f{0}(x) syntax "op{0}" x right 1 means x + {0}',
}


def languages(bench: Bench) -> None:
    for case, form in OPERATORS.items():
        if not bench.wants(case):
            continue
        paths = {count: bench.data / f"growth-{case}-{count}.ops" for count in OPERATOR_COUNTS}
        for count, path in paths.items():
            path.write_text("\n".join(["lattice chain(1000)", *map(form.format, range(count))]))
        for command, product in ("generate", "sources"), ("build", "solver"):
            output = bench.data / f"growth-{product}"
            bench.compare(f"{case}, {command}", {str(n): [bench.munu, command, paths[n], "-o", output] for n in paths})


def run(bench: Bench) -> None:
    languages(bench)
    for case, inputs in CASES.items():
        if not bench.wants(case):
            continue
        commands: dict[str, Command] = {}
        for size in SIZES:
            paths = [bench.data / f"growth-{case}-{size}.{suffix}" for suffix in ("model", "mcf")]
            for path, text in zip(paths, inputs(size)):
                path.write_text(text)
            commands[f"{size:,}"] = [bench.munu, "check", *paths]
        for name, result in bench.compare(case, commands, timeout=20).items():
            if result.answered and result.stdout != "true\n":
                raise SystemExit(f"{case}: at {name}, munu answered {result.stdout!r}")
