"""The ``arzcosim`` command: this process becomes the engine, or waits for it where a system cannot do that."""
import os
import signal
import sys

from ._platform import can_exec

_PACKAGE = os.path.dirname(os.path.abspath(__file__))
_PROGRAM, _LAUNCHER = ("ArzCoSim.Cli.exe", "arzcosim.cmd") if sys.platform == "win32" else ("ArzCoSim.Cli", "arzcosim")


def engine_command() -> list[str]:
    """The program that ARZCOSIM_ENGINE names, else the wheel's own, else the launcher of this checkout."""
    named = os.environ.get("ARZCOSIM_ENGINE")
    if named:
        return ["dotnet", named] if named.endswith(".dll") else [named]
    bundled = os.path.join(_PACKAGE, "engine", _PROGRAM)
    launcher = os.path.normpath(os.path.join(_PACKAGE, "..", "..", "..", _LAUNCHER))
    return [launcher if os.path.isfile(launcher) and not os.path.exists(bundled) else bundled]


def main() -> None:
    command = engine_command() + sys.argv[1:]
    os.environ.setdefault("ARZCOSIM_PYTHON", sys.executable)
    try:
        if not can_exec():
            sys.exit(_wait_for(command))
        os.execvp(command[0], command)
    except OSError as error:
        sys.exit(f"error: could not start {command[0]}: {error.strerror}")


def _wait_for(command: list[str]) -> int:
    import subprocess

    with subprocess.Popen(command) as engine:
        # A terminal's Ctrl-C reaches the engine too, which ends its work in order.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: engine.terminate())
        return engine.wait()


if __name__ == "__main__":
    main()
