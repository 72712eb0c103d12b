# The scenario of a SUMO that you start yourself: see docs/your-scenario.md.
version: 3
scenario:
  sumocfg: corridor.sumocfg
  stretch: [main]
vehicles:
  acc_types: [acc]
