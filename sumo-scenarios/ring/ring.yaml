# One lane closed into a ring, filled with 74 cars a kilometre. Stop-and-go waves grow by themselves.
# Control starts at 300 s and the score at 600 s; both move up in a shorter run.
version: 3
scenario:
  builtin: ring
  length: 1 km
  stretch: {from: e0, to: e3}
duration: 900 s
vehicles: {acc_model: ACC}  # the paper's setting has a quick ACC, as SUMO's default is
