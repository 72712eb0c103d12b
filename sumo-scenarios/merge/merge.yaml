# Two lanes and an on-ramp. The road starts empty and has no slow exit: merging alone causes the jam.
version: 3
scenario:
  builtin: merge
  length: 1 km
  inflow: 3600 veh/h
  ramp_inflow: 900 veh/h
  stretch: {from: main, to: merge}
duration: 1200 s
vehicles: {acc_model: ACC}  # the paper's setting has a quick ACC, as SUMO's default is
