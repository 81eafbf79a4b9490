"""Fits the exponent of the energy's drift: 1/2 for a random walk, 1 for a bias."""

import math
import tempfile
from pathlib import Path

import netCDF4
import numpy as np

from common import PROGRAMS, WORK, Array, Json, Options, print_table
from hamline import run_in

# Each has the step h, and data with a phase p that differs over the ensemble.
CASES: dict[str, tuple[float, Json, Json]] = {
    "wave": (0.1, {"name": "wave", "f": "u^4/4"}, {"u": "0.5 + cos(x + p)", "v": "sin(2*x)/2"}),
    "nls": (0.01, {"name": "nls", "f": "-rho^2"}, {"u": "0.5 + cos(x + p)/5", "v": "sin(2*x)/10"}),
    "kdv": (0.02, {"name": "kdv", "alpha": -0.1, "beta": -1}, {"u": "cos(x + p) + sin(2*x)/2"}),
}
COLOURS = {"wave": "#0072b2", "nls": "#d55e00", "kdv": "#009e73"}
SAMPLES = 500
LAGS = np.array([4, 8, 16, 32, 64, 125, 250, 500])


def _energies(name: str, phase: float, steps: int) -> Array:
    h, equation, initial = CASES[name]
    experiment = {
        "equation": equation, "constants": {"p": phase}, "initial": initial,
        "domain": [0, "2*pi"], "modes": 7, "grid": 32, "time": [0, h * steps],
        "tail": False, "reference": False, "methods": [{"name": "hbvm", "steps": steps}],
        "output": {"snapshots": 2, "monitor_every": steps // SAMPLES},
    }  # fmt: skip
    with tempfile.TemporaryDirectory(dir=WORK) as folder:
        run = run_in(Path(folder), experiment, 1, 1, False).runs[0]
        # H itself is near zero in some runs, so it counts in the magnitudes of its terms.
        size = run["drift_floor"]["energy"] / (np.finfo(float).eps * (8 + math.sqrt(steps)))
        with netCDF4.Dataset(Path(folder) / "results" / "bench" / run["file"]) as file:
            return np.asarray(file["energy"][:] / size, dtype=np.float64)


def _spread(histories: Array) -> Array:
    """The root mean square of H(t + lag) - H(t), less the rounding of H itself, which the shortest
    lag shows."""
    lags = [1, *LAGS]
    squares = np.array([np.mean((histories[:, n:] - histories[:, :-n]) ** 2) for n in lags])
    return np.asarray(np.sqrt(np.maximum(squares[1:] - squares[0], 0) * LAGS / (LAGS - 1)))


def _draw(curves: dict[str, Array], steps: Array, path: Path) -> None:
    def points(values: Array) -> str:
        xs = 70 + 180 * np.log10(steps / steps[0])
        ys = 20 + 90 * (-13 - np.log10(np.maximum(values, 1e-16)))
        return " ".join(f"{x:.0f},{y:.0f}" for x, y in zip(xs, ys))

    parts = ['<rect width="560" height="330" fill="white"/>']
    parts += [f'<text x="15" y="{25 + 90 * n}">1e-{13 + n}</text>' for n in range(4)]
    for n in range(3):
        parts.append(f'<text x="{50 + 180 * n}" y="315">{steps[0] * 10**n:.0e} steps</text>')
    lines = [(name, COLOURS[name], values) for name, values in curves.items()]
    lines += [(f"slope {p}", "#999", 1e-15 * (steps / steps[0]) ** p) for p in (0.5, 1)]
    y = 0
    for name, colour, values in sorted(lines, key=lambda line: -float(line[2][-1])):
        x, end = map(int, points(values).split()[-1].split(","))
        y = max(end, y + 14)  # labels keep apart
        parts.append(f'<polyline points="{points(values)}" fill="none" stroke="{colour}"/>')
        parts.append(f'<text x="{x + 6}" y="{y}" fill="{colour}">{name}</text>')
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 560 330" '
    head += 'font-family="sans-serif" font-size="12">'
    path.write_text("\n".join([head, *parts, "</svg>\n"]))


def drift(options: Options) -> None:
    """the growth of the energy's round-off over 1e7 steps (1e5 with --quick)"""
    steps, members = (100_000, 3) if options.quick else (10_000_000, 8)
    lengths = LAGS * (steps // SAMPLES)
    rows = [["equation", "exponent", "relative change of H over the run", "its mean"]]
    curves = {}
    for name in CASES:
        phases = [math.pi * (n + 0.3) / members for n in range(members)]
        histories = np.array([_energies(name, p, steps) for p in phases])
        spread = curves[name] = _spread(histories)
        seen = spread > 0
        exponent = np.polyfit(np.log(lengths[seen]), np.log(spread[seen]), 1)[0]
        changes = histories[:, -1] - histories[:, 0]
        mean = f"{changes.mean():.1e} ± {changes.std(ddof=1) / math.sqrt(members):.1e}"
        rows.append([name, f"{exponent:.2f}", f"{spread[-1]:.1e}", mean])
    print_table(f"HBVM of order 4, {members} runs of {steps:.0e} steps", rows)
    _draw(curves, lengths, PROGRAMS / "drift.svg")
