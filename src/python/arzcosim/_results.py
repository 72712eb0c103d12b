"""Stored folders as pandas tables and numpy arrays. Nothing here writes to a folder."""
from __future__ import annotations

import base64
import contextlib
import html
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _settings
from ._engine import Connection, Engine
from ._errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from ._state import Array

_NEWEST_FORMAT = 1
_TEXT_COLUMNS = ("law", "status", "folder", "vehicle", "fate", "metric", "reference", "case", "log", "car")
_LEADING_FIGURES = ("speed*.png", "curves*.png", "*.png")


@dataclass(frozen=True)
class Fields:
    """One lane's true fields, with a row for each time and a column for each place. NaN marks what has no value."""

    time: Array
    """s."""
    x: Array
    """m."""
    density: Array
    """veh/m."""
    speed: Array
    """m/s."""
    gap: Array
    """The profile issued, s."""


class Results:
    """A folder of results. This plain kind is that of validate, calibrate, fit-acc and paper."""

    def __init__(self, folder: _settings.Path, index: str | None = None) -> None:
        self.folder = Path(folder).absolute()
        self.stored: dict[str, Any] = {} if index is None else _read_json(self.folder / index)
        """What the folder's own JSON file holds."""
        self._text_columns = list(_TEXT_COLUMNS)

    def table(self, name: str) -> pd.DataFrame:
        """One of the folder's tables by its name, such as "commands"."""
        import pandas as pd

        path = self.folder / f"{name}.csv"
        try:
            table = pd.read_csv(
                path, dtype=dict.fromkeys(self._text_columns, str), keep_default_na=False, na_values=[""],
                float_precision="round_trip",
            )
        except FileNotFoundError:
            known = ", ".join(sorted(each.stem for each in self.folder.glob("*.csv"))) or "none"
            raise InputError(f"{path}: there is no such table. The folder has: {known}.") from None
        except ValueError as error:
            raise InputError(f"{path}: the table is damaged: {error}") from None
        for column in table.columns.intersection(self._text_columns):
            # The mark that keeps a spreadsheet from running a text is no part of it.
            table[column] = table[column].str.removeprefix("'")
        return table

    @property
    def runs(self) -> list[Run]:
        """The run folders inside this one."""
        return [Run(path.parent) for path in sorted(self.folder.glob("*/**/summary.json"))]

    @property
    def verdict(self) -> str:
        """What was found, in the sentences that head the report."""
        return "\n".join(self._findings["sentences"])

    @property
    def warnings(self) -> list[str]:
        return list(self._findings["warnings"])

    @cached_property
    def _findings(self) -> dict[str, Any]:
        if not self.stored:
            # A calibration has no report.
            return {"sentences": [], "warnings": [], "tables": []}
        with contextlib.closing(Connection(Engine.get())) as connection:
            return connection.ask({"call": "judge", "folder": str(self.folder)})[0]

    def __repr__(self) -> str:
        return f"arzcosim.open({str(self.folder)!r})"

    def _repr_html_(self) -> str:
        parts = [f"<p>{html.escape(sentence)}</p>" for sentence in self._findings["sentences"]]
        for table in self._findings["tables"]:
            rows = ["".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
                    for index, row in enumerate(table) for tag in ["td" if index else "th"]]
            parts.append(f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>")
        figures = [path for pattern in _LEADING_FIGURES for path in sorted(self.folder.glob(f"figures/{pattern}"))]
        if figures:
            picture = base64.b64encode(figures[0].read_bytes()).decode()
            parts.append(f'<img alt="{html.escape(figures[0].stem)}" style="max-width: 100%" '
                         f'src="data:image/png;base64,{picture}">')
        parts += [f'<p style="white-space: pre-wrap">Warning: {html.escape(text)}</p>' for text in self.warnings]
        return "".join([*parts, f"<p><code>{html.escape(str(self.folder))}</code></p>"])


class Run(Results):
    """A run folder."""

    def __init__(self, folder: _settings.Path) -> None:
        super().__init__(folder, "summary.json")
        try:
            self.status: str = self.stored["status"]
            self.law: str = self.stored["law"]
            self.seed: int = self.stored["seed"]
            self.metrics: dict[str, float | None] = self.stored["metrics"]
            """By name, such as "speed_std_mps". None means that there was nothing to measure."""
        except KeyError as error:
            raise InputError(f"{self.folder / 'summary.json'}: the file is damaged: it lacks {error}.") from None
        self.error: str | None = self.stored.get("error")

    @property
    def warnings(self) -> list[str]:
        return list(self.stored.get("warnings", []))

    @cached_property
    def results(self) -> pd.DataFrame:
        """One row, as a study has for each of its runs."""
        import pandas as pd

        metrics = {name: float("nan") if value is None else value for name, value in self.metrics.items()}
        return pd.DataFrame([{"law": self.law, "seed": self.seed, "status": self.status, **metrics}])

    @cached_property
    def fields(self) -> list[Fields]:
        """For each lane."""
        lanes = []
        for _, rows in self.table("fields").groupby("lane"):
            grid = rows.pivot(index="time_s", columns="x_m", values=["density_vpkm", "speed_mps", "gap_s"])
            density, speed, gap = (grid[name].to_numpy(float) for name in ("density_vpkm", "speed_mps", "gap_s"))
            places = grid["speed_mps"].columns.to_numpy(float)
            lanes.append(Fields(grid.index.to_numpy(float), places, density / 1000, speed, gap))
        return lanes


class Study(Results):
    """The folder of a comparison or a sweep."""

    def __init__(self, folder: _settings.Path) -> None:
        super().__init__(folder, "sweep.json")
        self._text_columns += [axis["key"] for axis in self.stored.get("axes", []) if not _is_of_numbers(axis)]

    @cached_property
    def results(self) -> pd.DataFrame:
        """A row for each run: the varied keys, law, seed, status and the metrics."""
        return self.table("results")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Each metric's mean and paired difference, with 95 % intervals."""
        return self.table("summary")

    @cached_property
    def margins(self) -> pd.DataFrame:
        """The delay margins. It is empty unless a delay was varied."""
        import pandas as pd

        return self.table("margins") if (self.folder / "margins.csv").exists() else pd.DataFrame()

    @property
    def runs(self) -> list[Run]:
        """The runs that have ended, in the order of the rows."""
        folders = [self.folder / entry["folder"] for entry in self.stored.get("runs", [])]
        return [Run(folder) for folder in folders if (folder / "summary.json").exists()]

    @property
    def failures(self) -> list[Run]:
        """The runs that did not complete. Each has its cause in ``error``."""
        return [run for run in self.runs if run.status != "completed"]


class Scorecard(Study):
    """The folder of a scorecard."""

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row for each case, law and metric, with its ratio to no control."""
        return self.table("scorecard")


def open(folder: _settings.Path) -> Any:
    """Reads any stored folder, of this version or an earlier one: a Run, a Study, or else plain Results."""
    path = Path(folder)
    if (path / "summary.json").exists():
        return Run(path)
    if (path / "sweep.json").exists():
        return Scorecard(path) if (path / "scorecard.csv").exists() else Study(path)
    for index in ("validation.json", "paper.json", "acc-fit.json"):
        if (path / index).exists():
            return Results(path, index)
    if (path / "model.yaml").exists():
        return Results(path)
    raise InputError(
        f"{path}: it holds no results. A run that is still going, or was killed, has no summary." if path.is_dir()
        else f"{path}: there is no such folder."
    )


def _is_of_numbers(axis: dict[str, Any]) -> bool:
    """Whether it is a law's parameter with bare numbers. Other keys take units, so they stay text."""
    try:
        return axis["key"].startswith("law.") and bool([float(value) for value in axis["values"]])
    except ValueError:
        return False


def _read_json(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: the file cannot be read: {error}") from None
    if not isinstance(stored, dict) or not isinstance(version := stored.get("format_version"), int):
        raise InputError(f"{path}: the file is damaged, or not one of ours.")
    if version > _NEWEST_FORMAT:
        raise InputError(f"{path}: it has format version {version}, which this ArzCoSim cannot read. Update ArzCoSim.")
    return stored
