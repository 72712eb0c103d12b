# One lane: 300 m of feed, the stretch, and a 200 m exit whose limit swings by 30 % about 5 m/s every 70 s.
# The road starts full. Control starts at 400 s and the score at 700 s; both move up in a shorter run.
version: 3
scenario:
  builtin: freeway
  length: 1 km
  inflow: 2160 veh/h
  stretch: {from: main, to: main}
duration: 1200 s
vehicles: {acc_model: ACC}  # the paper's setting has a quick ACC, as SUMO's default is
