"""Each main limit of docs/limits.md, tried just above it through the real command, under a cap on memory and time."""

import io
import json
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import xlsxwriter

from benchmarks.timing import Row, shown

MEMORY_CAP, TIME_CAP = 2 * 2**30, 20
# The child caps itself, and then is `python -m forewarn`.
CAPPED = (
    f"import resource, runpy; resource.setrlimit(resource.RLIMIT_DATA, ({MEMORY_CAP}, {MEMORY_CAP})); "
    "runpy.run_module('forewarn', run_name='__main__')"
)
ASSETS = "asset,defect_rate,mean_delay,inspection_downtime,breakdown_downtime\n"
ASSET = "Pump,0.1,30,0.1,2\n"


class Trial(NamedTuple):
    limit: str
    says: str  # how the refusal must state the limit
    command: str  # its second word is the file
    content: Callable[[], str | bytes]
    cheap: bool = True  # enough for the tests

    def arguments(self, folder: Path) -> list[str]:
        """Write the file, and give the command line that reads it."""
        name, file, *options = self.command.split()
        content = self.content()
        (folder / file).write_bytes(content.encode() if isinstance(content, str) else content)
        return [name, str(folder / file), *options]


def padded(start: str, size: int = 200 * 2**20 + 1) -> str:
    return start.ljust(size)


def workbook(last_row: int = 1, last_column: int = 0) -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ASSETS.strip().split(","))
        sheet.write(last_row, last_column, "Pump")
    return file.getvalue()


def swollen_workbook() -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(workbook()), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:  # noqa: SIM117
        with archive.open("xl/media/image1.bmp", "w") as part:
            for _ in range(1024):
                part.write(bytes(2**20))
    return file.getvalue()


def network(parents: Mapping[str, Sequence[str]]) -> str:
    """BIF. A table of more than a few rows is one `default` row."""
    blocks = ["network plant {}", *(f"variable {name} {{ type discrete [2] {{ a, b }}; }}" for name in parents)]
    for name, given in parents.items():
        if not given:
            rows = "table 0.4, 0.6;"
        elif len(given) > 2:
            rows = "default 0.4, 0.6;"
        else:
            rows = " ".join(f"({', '.join(states)}) 0.4, 0.6;" for states in product("ab", repeat=len(given)))
        head = f"{name} | {', '.join(given)}" if given else name
        blocks.append(f"probability ( {head} ) {{ {rows} }}")
    return "\n".join(blocks)


def roots(count: int) -> dict[str, Sequence[str]]:
    return {f"n{number}": () for number in range(count)}


# Small tables, but a sign that is seen for each pair of causes ties all 23 together: 2 ** 24 cells in all.
SIGNS = {f"{one}{other}": (one, other) for one, other in combinations(roots(23), 2)}
SEEN = " ".join(f"--evidence {name}=a" for name in SIGNS)


def gate(kind: str, inputs: Sequence[object]) -> dict[str, object]:
    return {"gate": kind, "inputs": inputs}


def tree(top: object, components: int) -> str:
    rates = {"failure_rate": 0.001, "repair_time": 4}
    return json.dumps({"tree": top, "components": dict.fromkeys(roots(components), rates)})


def many_cut_sets() -> str:
    """Five groups of ten make 100,000, and a lone component one more."""
    names = list(roots(51))
    groups = [gate("OR", names[start : start + 10]) for start in range(0, 50, 10)]
    return tree(gate("OR", [gate("AND", groups), names[50]]), 51)


def deep_tree() -> str:
    top: Any = "n0"
    for level in range(1, 202):
        top = gate("AND" if level % 2 else "OR", [top, f"n{level}"])
    return tree(top, 202)


def nested(tag: str) -> str:
    return f"<{tag}>{'<a>' * 200}{'</a>' * 200}</{tag}>"


def stages(count: int) -> str:
    return "stage,reliability,components,crew\n" + "".join(f"Stage {n},0.9,5,4\n" for n in range(count))


def strategies(causes: int, count: int) -> str:
    header = f"cause,weight{''.join(f',Strategy {n}' for n in range(count))}\n"
    return header + "".join(f"Cause {n},high{',fair' * count}\n" for n in range(causes))


TRIALS = (
    Trial("200 MB, a table", "200 MB", "optimise a.csv", lambda: padded(ASSETS + ASSET), cheap=False),
    Trial("200 MB, a network", "200 MB", "bayes a.bif --target n0", lambda: padded(network(roots(1))), cheap=False),
    Trial("200 MB, a fault tree", "200 MB", "tree a.json", lambda: padded(tree("n0", 1)), cheap=False),
    Trial("200 MB, a study", "200 MB", "optimise a.json", lambda: padded('{"version": 1, "name": "A"}'), cheap=False),
    Trial("20 MB, a .fis file", "20 MB", "fis a.fis --inputs=1", lambda: padded("[System]", 20_000_001)),
    Trial("1 GB unpacked", "1 GB", "optimise a.xlsx", swollen_workbook, cheap=False),
    Trial("2 million rows", "2 million", "optimise a.csv", lambda: ASSETS + ASSET * 2_000_001, cheap=False),
    Trial("50 million cells in a sheet", "50 million", "optimise a.xlsx", lambda: workbook(1_000_000, 49)),
    Trial("1,000 network nodes", "1,000", "bayes a.bif --target n0", lambda: network(roots(1001))),
    Trial(
        "10 million cells in a network's tables",
        "10 million",
        "bayes a.bif --target n0",
        lambda: network(roots(23) | {"failure": list(roots(23))}),
    ),
    Trial(
        "10 million cells in an inference",
        "10 million",
        f"bayes a.bif --target n0 {SEEN}",
        lambda: network({**roots(23), **SIGNS}),
    ),
    Trial("100,000 listed cut sets", "100,000", "tree a.json --cut-sets", many_cut_sets),
    Trial("20,000 components and gates", "20,000", "tree a.json", lambda: tree(gate("OR", [*roots(20_000)]), 20_000)),
    Trial("Nesting 200 deep, gates", "200 levels", "tree a.json", deep_tree),
    Trial("Nesting 200 deep, Open-PSA", "200 levels", "tree a.xml", lambda: nested("opsa-mef")),
    Trial("Nesting 200 deep, XMLBIF", "200 levels", "bayes a.xmlbif --target n0", lambda: nested("BIF")),
    Trial(
        "Nesting 200 deep, NET",
        "200 levels",
        "bayes a.net --target n0",
        lambda: f'net {{}} node n0 {{ states = ("a"); }} potential (n0) {{ data = {"(" * 201}1{")" * 201}; }}',
    ),
    Trial("500,000 XML elements", "500,000", "tree a.xml", lambda: f"<a>{'<a/>' * 500_000}</a>", cheap=False),
    Trial("A million failures", "1,000,000", "trend a.csv", lambda: "time,count\n1,500000\n2,500000\n3,1"),
    Trial("260 weeks", "260", "plan a.csv --weeks 261", lambda: ASSETS + ASSET),
    Trial("500 causes", "500", "strategy a.csv", lambda: strategies(501, 2)),
    Trial("30 strategies", "30", "strategy a.csv", lambda: strategies(2, 31)),
    Trial("200 stages", "200 stages", "allocate a.csv --f1 4 --f2 0.5 --budget 500", lambda: stages(201)),
    Trial("100,000 units", "100,000", "allocate a.csv --f1 4 --f2 0.5 --budget 100001", lambda: stages(2)),
)


def attempt(trial: Trial) -> tuple[float, str]:
    """The seconds taken, start-up included, and what went wrong, if anything."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-c", CAPPED, *trial.arguments(Path(folder))]
        start = time.perf_counter()
        try:
            ended = subprocess.run(command, capture_output=True, text=True, timeout=TIME_CAP, check=False)
        except subprocess.TimeoutExpired:
            return TIME_CAP, "it ran out of time"
        taken, message = time.perf_counter() - start, ended.stderr.replace(folder, "")
    if ended.returncode == 2 and trial.says in message and "Traceback" not in message:
        return taken, ""
    return taken, f"status {ended.returncode}, {message[-200:]!r}"


def run() -> Iterator[Row]:
    if sys.platform != "linux":
        yield Row("Limits", "not run", "the cap on memory needs Linux", "")
        return
    results = {trial.limit: attempt(trial) for trial in TRIALS}
    faults = [f"{limit}: {fault}" for limit, (_, fault) in results.items() if fault]
    slowest = max(results, key=results.__getitem__)
    yield Row(
        f"Just above a limit, capped at {MEMORY_CAP // 2**30} GB and {TIME_CAP} s",
        f"{len(results) - len(faults)} of {len(results)} refused, stating the limit",
        f"slowest {shown(results[slowest][0])} ({slowest})",
        "all, at once",
    )
    if faults:
        raise RuntimeError("\n".join(faults))
