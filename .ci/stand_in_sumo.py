#!/usr/bin/python3
"""The Linux half of stand_in_sumo.c: runs the real program, with Linux's paths in place of Windows'."""
import os
import re
import sys
import time
from pathlib import Path
from xml.etree import ElementTree


def linux(paths: str) -> str:
    def drive(match: re.Match[str]) -> str:
        return os.path.realpath(f"{os.environ['WINEPREFIX']}/dosdevices/{match[1].lower()}:").rstrip("/") + "/"

    return re.sub(r"\b([A-Za-z]):\\", drive, paths).replace("\\", "/")


output, errors, folder, program, *arguments = map(linux, sys.argv[1:])

# A SUMO that is frozen, for the check that it dies with us all the same.
if "STAND_IN_FROZEN" in os.environ:
    Path(os.environ["STAND_IN_FROZEN"]).write_text(f"{os.getppid()} {os.getpid()}\n")
    time.sleep(120)
    sys.exit(1)

os.chdir(folder)
if "-c" in arguments:
    place = arguments.index("-c") + 1
    configuration = ElementTree.parse(arguments[place])
    for option in configuration.iter():
        option.attrib = {name: linux(value) for name, value in option.attrib.items()}
    arguments[place] += ".linux"
    configuration.write(arguments[place], "utf-8")
os.dup2(os.open(output, os.O_WRONLY), 1)
os.dup2(os.open(errors, os.O_WRONLY), 2)
name = Path(program).stem
os.execve(f"/usr/bin/{name}", [name, *arguments], {"SUMO_HOME": "/usr/share/sumo", "LANG": "C.UTF-8"})
