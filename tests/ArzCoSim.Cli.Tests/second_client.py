"""A user's own TraCI client beside ArzCoSim. It prints the ACC cars' gaps at 25 s and at its end."""
import json
import sys

import traci

traci.init(int(sys.argv[1]), host="127.0.0.1")
traci.setOrder(1)
gaps = {}
for step in range(1, 401):
    traci.simulationStep()
    if step in (250, 400):
        gaps[step] = [traci.vehicle.getTau(car) for car in traci.vehicle.getIDList()
                      if traci.vehicle.getTypeID(car).startswith("acc")]
traci.close()
print(json.dumps(gaps))
