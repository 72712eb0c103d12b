# A full jam of cars with production ACC gains, which the law may borrow room to dissolve.
# The gains are medians of a rough fit to the OpenACC data (European Commission JRC), on the cars' short setting.
# Run it with: arzcosim compare jam-recovery --laws none,matched,predictor
version: 3
scenario: {builtin: ring}
duration: 1800 s
vehicles:
  mix:
    - {name: manual, share: 85%, model: EIDM, gap: 1 s, sumo: {accel: 1.5, decel: 2.5}}
    - name: acc
      share: 15%
      model: ACC
      connected: true
      gap: 1.5 s
      sumo:
        accel: 2
        decel: 3
        gapClosingControlGainSpeed: 0.37
        gapClosingControlGainSpace: 0.12
        gapControlGainSpeed: 0.37
        gapControlGainSpace: 0.12
        collisionAvoidanceGainSpeed: 0.37
        collisionAvoidanceGainSpace: 0.12
        collisionAvoidanceOverride: 0
controller:
  start: 300 s
  max_gap: 4 s
  recovery: 1.5 s
measure:
  from: 1500 s
