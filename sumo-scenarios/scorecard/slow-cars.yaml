# As 'waves', with ACC cars that take up a new gap slowly.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles:
  mix:  # the gains are assumed, with k1 at and below the lowest that we have fitted
    - {name: drivers, share: 85%, model: scenario}
    - {name: slow-1, share: 5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.015, k2: 0.3, sumo: {minGap: 4, accel: 2, decel: 3.5}}
    - {name: slow-2, share: 5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.025, k2: 0.25, sumo: {minGap: 4, accel: 2, decel: 3.5}}
    - {name: slow-3, share: 5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.05, k2: 0.2, sumo: {minGap: 4, accel: 2, decel: 3.5}}
link: {delay: 4 s}
