"""What differs by system."""
import os
import sys


def is_portable() -> bool:
    """Whether to do without fork and Unix sockets. Windows lacks them, and on macOS a fork is not safe."""
    return sys.platform != "linux" or os.environ.get("ARZCOSIM_PORTABLE", "") not in ("", "0")


def can_exec() -> bool:
    """Whether this process can become another program, which a kill then reaches too. On Windows it cannot."""
    return sys.platform == "darwin" or not is_portable()


def engine_environment() -> dict[str, str]:
    """Our variables as they are now. With these, laws that are named by file run in this Python."""
    variables = {"ARZCOSIM_PYTHON": sys.executable, **os.environ}
    return {name: _as_unicode(value) for name, value in variables.items() if name == _as_unicode(name)}


def _as_unicode(text: str) -> str:
    return text.encode(errors="replace").decode()
