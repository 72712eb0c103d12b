"""Shows the engine's progress: in place on a terminal and in a notebook, and as occasional lines in a log."""
import sys
import time

_LOG_EVERY_S = 5


class ProgressLine:
    def __init__(self) -> None:
        self._is_live = "ipykernel" in sys.modules or sys.stderr.isatty()
        self._width = 0
        self._logged = time.monotonic()

    def show(self, text: str) -> None:
        if self._is_live:
            self._width = max(self._width, len(text))
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)
        elif time.monotonic() - self._logged >= _LOG_EVERY_S:
            self._logged = time.monotonic()
            print(text, file=sys.stderr, flush=True)

    def say(self, text: str) -> None:
        """A line that stays."""
        self.close()
        print(text, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
