"""Python's values as the text of the command line."""
from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError
from ._laws import Law, law
from ._tables import as_file, is_table

Path = str | os.PathLike[str]
Settings = Mapping[str, Any]


class Speller:
    """Spells values, and keeps the laws that it meets among them."""

    def __init__(self) -> None:
        self.laws: dict[str, Law] = {}

    def assignments(self, settings: Settings | None) -> list[str]:
        if not isinstance(settings, Mapping | None):
            raise InputError(f"settings are a mapping, as in {{'link.delay': '2 s'}}, not {settings!r:.80}.")
        return [f"{key}={self.word(value, key)}" for key, value in (settings or {}).items()]

    def values(self, values: Any, key: str = "") -> str:
        """A list for --laws or --vary. A string is one already."""
        is_list = isinstance(values, Iterable) and not isinstance(values, (str, Mapping)) and not is_table(key, values)
        return ",".join(self.word(value, key) for value in (values if is_list else [values]))

    def word(self, value: Any, key: str = "") -> str:
        plain = self._plain(value, key)
        return plain if isinstance(plain, str) else json.dumps(plain, ensure_ascii=False)

    def _plain(self, value: Any, key: str) -> Any:
        if is_table(key, value):
            return as_file(key, value)
        if callable(value):
            return self._admit(law(value))
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Mapping):
            return {str(name): self._plain(each, f"{key}.{name}") for name, each in value.items()}
        if isinstance(value, Iterable) and not isinstance(value, str):
            return [self._plain(each, key) for each in value]
        return str(value).lower() if value is None or isinstance(value, bool) else str(value)

    def _admit(self, found: Law) -> str:
        if self.laws.setdefault(found.name, found) != found:
            raise InputError(f"two of your laws are named '{found.name}'. Name them with arzcosim.law(..., name=...).")
        return found.name
