# Two lanes and an on-ramp, 900 m before the stretch ends. The road starts empty. Drivers change lanes to gain speed,
# so both lanes queue, and waves run upstream from the ramp. All numbers are assumed.
# Control starts at 400 s and the score at 700 s; both move up in a shorter run.
version: 3
scenario:
  builtin: onramp
  length: 4 km
  inflow: 3400 veh/h
  ramp_inflow: 900 veh/h
  stretch: {from: main, to: exit}
duration: 1500 s
