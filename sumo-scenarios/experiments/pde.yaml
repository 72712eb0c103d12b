# The paper's own simulation: its nonlinear ARZ plant with Table I's constants, and none of the aids for real traffic.
version: 3
plant: pde
duration: 300 s
controller:
  start: 0 s
  model: paper
  gain: 0.1 /s
  cancellation: 100%
  max_gap: 2.2 s
  trim_time: 0 s
  critical_density: 0 veh/km
link: {delay: 4 s}
measure: {from: 0 s}
