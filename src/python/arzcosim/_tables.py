"""pandas tables and arrays, as the files that the engine reads."""
from __future__ import annotations

import hashlib
import io
import os
import re
import sys
import uuid
from pathlib import Path
from typing import Any

from ._errors import InputError

# Beside the results, so that a run's experiment.yaml repeats it, a study resumes, and a cluster's nodes can read it.
FOLDER = Path("runs", "tables")

_TAKES_TABLE = re.compile(r"scenario\.leader|link\.(up|down)link\.trace|recorded\.(speed|density|fields|trajectories)")


def is_table(key: str, value: Any) -> bool:
    """Whether a value stands for a key's file. For other keys an array is a list, as is one of names."""
    if _is_a(value, "pandas", "DataFrame"):
        return True
    is_array = _is_a(value, "numpy", "ndarray") or _is_a(value, "pandas", "Series")
    if not is_array or not _TAKES_TABLE.fullmatch(key):
        return False
    return value.ndim != 1 or not any(isinstance(each, (str, os.PathLike)) for each in value[:1])


def as_file(key: str, table: Any) -> str:
    """Saves a table under a name that its content gives, so the same table is always the same file."""
    if not _TAKES_TABLE.fullmatch(key):
        raise InputError(f"{key or 'this argument'} takes no table. A drive, a trace or a recording does.")
    what = "delay" if key.startswith("link.") else "speed"
    content, ending = (_npy(table), "npy") if _is_a(table, "numpy", "ndarray") else (_csv(table, what), "csv")
    path = FOLDER.absolute() / f"{key.rpartition('.')[2]}-{hashlib.sha256(content).hexdigest()[:16]}.{ending}"
    try:
        if not path.is_file() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(f".{uuid.uuid4().hex}.part")
            draft.write_bytes(content)
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{key}: the table cannot be saved in {path.parent}: {error.strerror}. Give a file.") from None
    return str(path)


def _is_a(value: Any, module: str, kind: str) -> bool:
    """A value of a package that nobody has imported cannot exist, so this imports none."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def _npy(array: Any) -> bytes:
    import numpy

    if array.dtype.kind == "m":
        raise InputError("an array of time spans names no unit. Give it as a pandas Series, or as numbers.")
    if array.dtype.names is None:
        try:
            array = numpy.ma.filled(array.astype(float), numpy.nan)
        except (TypeError, ValueError):
            raise InputError("an array for a table must hold numbers only. Give others as a pandas table.") from None
    file = io.BytesIO()
    numpy.save(file, numpy.asarray(array), allow_pickle=False)
    return file.getvalue()


def _csv(table: Any, unnamed: str) -> bytes:
    frame = table.to_frame() if table.ndim == 1 else table
    labels = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in frame.columns]
    names = [name if isinstance(name, str) else "" for name in labels]
    columns = [(name, frame.iloc[:, i]) for i, name in enumerate(names)]

    # An index without a name numbers the rows, unless it holds times.
    for level, name in reversed(list(enumerate(frame.index.names))):
        values = frame.index.get_level_values(level).to_series()
        if name not in names and (name is not None or values.dtype.kind in "mMf"):
            columns.insert(0, ("time" if name is None else str(name), values))

    plain = type(frame)({i: _plain(values).reset_index(drop=True) for i, (_, values) in enumerate(columns)})
    # A column without a name can only be what the key asks for.
    has_names = any(name or values.dtype.kind == "m" for name, values in columns)
    header = [(name or unnamed) + (" (s)" if values.dtype.kind == "m" else "") for name, values in columns]
    text: str = plain.to_csv(index=False, header=header if has_names else False, na_rep="NaN")
    return text.replace(os.linesep, "\n").encode(errors="replace")


def _plain(column: Any) -> Any:
    return column.dt.total_seconds() if column.dtype.kind == "m" else column
