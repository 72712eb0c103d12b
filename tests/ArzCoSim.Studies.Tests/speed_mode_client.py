"""A user's own TraCI client. It sets two cars' speed modes, and prints every mode that it then reads."""
import json
import sys

import traci

SET_AT_STEP = {"early": 1, "late": 53}

traci.init(int(sys.argv[1]), host="127.0.0.1")
traci.setOrder(1)
modes: dict[str, list[int]] = {}
for step in range(1, 151):
    traci.simulationStep()
    for car in traci.vehicle.getIDList():
        if SET_AT_STEP.get(car) == step:
            traci.vehicle.setSpeedMode(car, 23)
        seen, mode = modes.setdefault(car, []), traci.vehicle.getSpeedMode(car)
        if seen[-1:] != [mode]:
            seen.append(mode)
traci.close()
print(json.dumps(modes))
