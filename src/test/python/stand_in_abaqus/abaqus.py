"""A stand-in for the abaqus launcher. It always exits 0, as the real one is said to.

Its model is a bar that is pulled in ten increments: force = stiffness x stretch, until the force
reaches the strength and falls by a quarter of that with each increment. The deck's line after
*BAR gives stiffness and strength. A line '** if CONDITION: PLAY' makes it misbehave.
Each start is logged to the file 'starts' in the folder that STAND_IN names.
"""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

HOME = Path(os.environ["STAND_IN"])


def read_deck(path: Path) -> tuple[str, float, float, str]:
    def whole(file: Path) -> str:
        text = file.read_text(encoding="latin-1")
        assert text.endswith("\n") and max(map(len, text.splitlines())) <= 256
        return re.sub(r"(?im)^\*include, *input=(.*)\n", lambda card: whole(Path(card[1].strip())), text)

    deck = whole(path)
    parameters: dict[str, object] = {}
    for block in re.findall(r"(?im)^\*parameter *\n((?:(?!\*\w).*\n)*)", deck):
        exec(re.sub(r"(?m)^\*\*.*", "", block), {}, parameters)
    deck = re.sub(r"<(\w+)>", lambda use: repr(parameters[use[1]]), deck)
    stiffness, strength = map(float, re.findall(r"(?im)^\*bar *\n(.*)", deck)[0].split(","))
    starts = (HOME / "starts").read_text().count("job=")
    known = {"stiffness": stiffness, "strength": strength, "starts": starts}
    plays = [play for test, play in re.findall(r"\*\* if (.*): (\w+)", deck) if eval(test, known)]
    return deck.upper(), stiffness, strength, (plays + [""])[0]


def forces(stiffness: float, strength: float) -> list[float]:
    history: list[float] = []
    for increment in range(1, 11):
        is_broken = strength in history
        history.append(max(history[-1] - strength / 4, 0) if is_broken else min(stiffness * increment / 10, strength))
    return history


def printed(history: list[float]) -> str:
    text = "                        S T E P       1     S T A T I C   A N A L Y S I S\n"
    for increment, force in enumerate(history, 1):
        text += (
            f"\n                                INCREMENT {increment:5d} SUMMARY\n\n"
            "                                       N O D E   O U T P U T\n\n"
            "   THE FOLLOWING TABLE IS PRINTED FOR NODES BELONGING TO NODE SET ASSEMBLY_BAR-1_END\n\n"
            "       NODE FOOT-  U1             RF1\n            NOTE\n\n"
            + "".join(f"{node:10d}     {increment / 10:14.7E} {force / 2:14.7E}\n" for node in (3, 4))
        )
    return text


def database(history: list[float]) -> str:
    reactions = [[0, 0]] + [[i / 10, force / 2] for i, force in enumerate(history, 1)]
    stress = {"instance": "BAR-1", "element": 1, "point": 1, "data": [history[-1] / 4, 0, 0, 0, 0, 0]}
    field = {"nodal": False, "components": ["S11", "S22", "S33", "S12", "S13", "S23"], "rows": [stress]}
    step = {
        "name": "Pull",
        "frames": [{}, {"fields": {"S": field}}],
        "history": {f"Node BAR-1.{node}": {"RF1": reactions} for node in (3, 4)},
    }
    bar = {"nodeSets": {"END": [["BAR-1", 3], ["BAR-1", 4]]}, "elementSets": {"ALL": [["BAR-1", 1]]}}
    return json.dumps({"instances": {"BAR-1": bar}, "steps": [step]})


def solve(options: dict[str, str]) -> None:
    job = options["job"]
    assert re.fullmatch(r"[A-Za-z][\w-]{0,37}", job) and "interactive" in options
    assert "SLURM_GTIDS" not in os.environ and Path(options.get("user", ".")).exists()
    deck, stiffness, strength, play = read_deck(Path(options["input"]))
    print(f"Abaqus JOB {job}\nAbaqus 2024", flush=True)
    if play == "unavailable":
        print("Abaqus Error: License for standard with cpus=4 is not available.")
        return
    if play == "refuse":
        print("FlexNet Licensing error:-4,132\nAbaqus Error: Error checking out Abaqus license.", file=sys.stderr)
        print("Abaqus/Analysis exited with error(s).")
        return
    if play in ("queue", "slow"):
        print('"standard" license request queued for the License Server on server.', flush=True)
        if play == "slow":
            print("Abaqus/Standard checked out 5 tokens from Flexnet server server.", flush=True)
        time.sleep(600)
    history = forces(stiffness, strength)[: 7 if play == "diverge" else 10]
    is_explicit = "EXPLICIT" in deck
    dat = "1\n\n   Abaqus 2024\n\n" + (printed(history) if "*NODE PRINT" in deck else "")
    if play == "diverge":
        Path(job + ".msg").write_text(" ***ERROR: TOO MANY ATTEMPTS MADE FOR THIS INCREMENT\n")
        dat += "\n       ANALYSIS COMPLETE\n       WITH      2 ERROR MESSAGES ON THE MSG FILE\n"
    elif not is_explicit:
        dat += "\n          THE ANALYSIS HAS BEEN COMPLETED\n\n       ANALYSIS COMPLETE\n"
    Path(job + ".dat").write_text(dat[: dat.rindex("       4 ")] if play == "cut" else dat)
    Path(job + ".odb").write_text(database(history) + " " * 100_000)
    verdict = "NOT BEEN COMPLETED" if play == "diverge" else "COMPLETED SUCCESSFULLY"
    Path(job + ".sta").write_text(f" THE ANALYSIS HAS {verdict}\n")
    if play == "hang":
        child = subprocess.Popen(["sleep", "600"], start_new_session=True)
        (HOME / "hung").write_text(str(child.pid))
        child.wait()
    print("Abaqus/Analysis exited with errors" if play == "diverge" else f"Abaqus JOB {job} COMPLETED")


def main(arguments: list[str]) -> None:
    with (HOME / "starts").open("a") as log:
        print(*arguments, "in a job" if "TAILRUN_JOB" in os.environ else "outside", file=log)
    if arguments[0] == "python":
        python = os.environ.get("STAND_IN_PYTHON", sys.executable)
        environment = dict(os.environ, PYTHONPATH=str(Path(__file__).parent), PYTHONDONTWRITEBYTECODE="1")
        os.execvpe(python, [python, *arguments[1:]], environment)
    solve(dict((word + "=").split("=")[:2] for word in arguments))


if __name__ == "__main__":
    main(sys.argv[1:])
