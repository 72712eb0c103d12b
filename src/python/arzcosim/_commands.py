"""The commands. Each spells its arguments as the command of that name, and the engine carries that out."""
from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ._engine import Connection, Engine
from ._errors import InputError, warn
from ._offer import offering
from ._platform import engine_environment
from ._progress import ProgressLine
from ._results import Run, Scorecard, Study
from ._settings import Path, Settings, Speller

AnyLaw = str | Callable[..., Any]


def run(
    experiment: Path, *, law: AnyLaw | None = None, seed: int | None = None, settings: Settings | None = None,
    out: Path | None = None, force: bool = False, report: bool = True, gui: bool = False, attach: str | None = None,
    order: int | None = None, sumo_args: Sequence[str] = (), progress: bool = True,
) -> Run:
    """Runs one experiment: a YAML file, or a built-in name such as "ring".

    law: a built-in law's name, your own function or class, or "FILE.py:NAME".
    settings: any experiment keys, as for --set: ``{"link.delay": "1 s"}``. A bare number is SI.
    The others are the command's flags. Raises InputError or RunFailedError.
    """
    line = _Line("run", experiment, settings)
    line.repeat("--set", line.speller.assignments(None if law is None else {"controller.law": law}))
    line.flags(seed=seed, out=out, force=force, no_report=not report, gui=gui, attach=attach, order=order)
    return Run(line.execute(sumo_args, progress))


def compare(
    experiment: Path, laws: Iterable[AnyLaw] | None = None, *, seeds: int | None = None,
    settings: Settings | None = None, out: Path | None = None, force: bool = False, report: bool = True,
    jobs: int | None = None, slurm: bool = False, sumo_args: Sequence[str] = (), progress: bool = True,
) -> Study:
    """Runs several laws on the same seeds. The same call again resumes it.

    laws: built-in names, your own functions or classes, or "FILE.py:NAME".
    A run that fails gives a warning and a row in ``Study.failures``, and the others stand.
    """
    line = _Line("compare", experiment, settings)
    line.flags(laws=None if laws is None else line.speller.values(laws))
    line.flags(seeds=seeds, out=out, force=force, no_report=not report, jobs=jobs, slurm=slurm)
    return Study(line.execute(sumo_args, progress))


def sweep(
    experiment: Path, vary: Mapping[str, Iterable[Any]] | None = None, *, laws: Iterable[AnyLaw] | None = None,
    seeds: int | None = None, settings: Settings | None = None, out: Path | None = None, force: bool = False,
    report: bool = True, jobs: int | None = None, slurm: bool = False, sumo_args: Sequence[str] = (),
    progress: bool = True,
) -> Study:
    """Runs every combination of some keys' values on the same seeds, as :func:`compare` does for laws.

    vary: ``{"link.delay": ["0 s", "4 s"]}``. laws: short for varying "controller.law" too.
    """
    if not isinstance(vary, Mapping | None):
        raise InputError(f"vary is a mapping, as in {{'link.delay': ['0 s', '4 s']}}, not {vary!r:.80}.")
    axes = [*(vary or {}).items(), *([] if laws is None else [("controller.law", laws)])]
    line = _Line("sweep", experiment, settings)
    line.repeat("--vary", [f"{key}={line.speller.values(values, key)}" for key, values in axes])
    line.flags(seeds=seeds, out=out, force=force, no_report=not report, jobs=jobs, slurm=slurm)
    return Study(line.execute(sumo_args, progress))


def scorecard(
    laws: Iterable[AnyLaw] | None = None, *, cases: Iterable[str] | None = None, drives: Path | None = None,
    seeds: int | None = None, settings: Settings | None = None, out: Path | None = None, force: bool = False,
    report: bool = True, jobs: int | None = None, slurm: bool = False, sumo_args: Sequence[str] = (),
    progress: bool = True,
) -> Scorecard:
    """Scores laws against no control in a fixed suite of cases, as :func:`compare` does in one.

    cases: some of the suite's, by name. drives: a folder of recorded drives for the leaders.
    """
    line = _Line("scorecard", None, settings)
    line.flags(laws=None if laws is None else line.speller.values(laws))
    line.flags(cases=None if cases is None else line.speller.values(cases), drives=drives)
    line.flags(seeds=seeds, out=out, force=force, no_report=not report, jobs=jobs, slurm=slurm)
    return Scorecard(line.execute(sumo_args, progress))


class _Line:
    """A command line in the making."""

    def __init__(self, command: str, experiment: Path | None, settings: Settings | None) -> None:
        self.speller = Speller()
        self.words = [command]
        if experiment is not None:
            name = os.fspath(experiment)
            self.words.append(os.path.join(os.curdir, name) if name.startswith("-") else name)
        self.repeat("--set", self.speller.assignments(settings))

    def repeat(self, flag: str, values: Iterable[str]) -> None:
        for value in values:
            self.words += [flag, value]

    def flags(self, **flags: Any) -> None:
        for name, value in flags.items():
            flag = "--" + name.replace("_", "-")
            if value is not None and value is not False:
                self.words += [flag] if value is True else [flag, self.speller.word(value)]

    def execute(self, sumo_args: Sequence[str], progress: bool) -> str:
        """Returns the folder of the results."""
        if isinstance(sumo_args, str):
            raise InputError("sumo_args is a list of words, as in ['--step-length', '0.5'].")
        words = self.words + (["--", *map(self.speller.word, sumo_args)] if sumo_args else [])
        engine, folder, warnings = Engine.get(), "", []
        with (
            offering(self.speller.laws, engine.lifeline.fileno()) as laws,
            contextlib.closing(Connection(engine)) as connection,
            contextlib.closing(ProgressLine()) as line,
        ):
            request = {"call": "execute", "arguments": words, "laws": laws, "environment": engine_environment()}
            event, _ = connection.ask(request)
            while "done" not in event:
                if "warning" in event:
                    warnings.append(event["warning"])
                elif "folder" in event:
                    folder = event["folder"]
                elif progress and "note" in event:
                    line.say(event["note"])
                elif progress:
                    line.show(event["progress"])
                event, _ = connection.receive()
        warn(warnings)
        return folder
