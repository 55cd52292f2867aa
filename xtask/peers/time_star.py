"""Times a RELION table of 200,000 particles on its way into pandas, beside starfile.

Usage: time_star.py RUNS FOLDER
Prints JSON: the least CPU seconds of each, on one thread.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import deltapack
import numpy as np
import starfile

ROWS = 200_000
FLOATS = "CoordinateX CoordinateY AutopickFigureOfMerit DefocusU DefocusV DefocusAngle"
FLOATS += " CtfMaxResolution CtfFigureOfMerit AngleRot AngleTilt AnglePsi OriginXAngst"
FLOATS += " OriginYAngst NormCorrection LogLikeliContribution MaxValueProbDistribution"
INTEGERS = "OpticsGroup ClassNumber GroupNumber RandomSubset NrOfSignificantSamples"


def write_particles(path: Path) -> None:
    """In RELION's layout, with 200 particles to a micrograph."""
    random = np.random.default_rng(1)
    floats = random.normal(size=(ROWS, 16)) * np.geomspace(0.1, 100_000, 16)
    integers = random.integers(1, 50, (ROWS, 5))
    tags = ["ImageName", "MicrographName", *FLOATS.split(), *INTEGERS.split()]
    with path.open("w") as out:
        out.write("\n# version 30001\n\ndata_particles\n\nloop_ \n")
        out.writelines(f"_rln{tag} #{at} \n" for at, tag in enumerate(tags, 1))
        for row in range(ROWS):
            movie = f"Movies/20240101_{row // 200:05}_frameImage"
            cells = [f"{row % 200 + 1:06}@Extract/job012/{movie}.mrcs"]
            cells += [f"MotionCorr/job002/{movie}.mrc"]
            cells += [
                f"{it:12.6e}"
                if abs(it) > 1e5 or abs(it) < 1e-3
                else f"{it:12.{6 - (it < 0)}f}"
                for it in floats[row].tolist()
            ]
            out.write(" ".join(cells + [f"{it:12}" for it in integers[row]]) + " \n")


def by_us(path: Path) -> Any:
    return deltapack.cif.read(path, threads=1).block.loop("rlnDefocusU").to_pandas()


def main(runs: int, folder: Path) -> None:
    write_particles(path := folder / "particles.star")
    ours, theirs = by_us(path), starfile.read(path)
    for name, column in theirs.items():
        is_same = np.allclose if column.dtype.kind == "f" else np.array_equal
        if not is_same(ours[name].to_numpy(), column.to_numpy()):
            raise SystemExit(f"{name} differs")
    tasks: dict[str, Callable[[Path], object]] = {
        "ours": by_us,
        "starfile": starfile.read,
    }
    least = dict.fromkeys(tasks, float("inf"))
    for _ in range(runs):
        for name, task in tasks.items():
            start = time.process_time()
            task(path)
            least[name] = min(least[name], time.process_time() - start)
    print(json.dumps(least))


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]))
