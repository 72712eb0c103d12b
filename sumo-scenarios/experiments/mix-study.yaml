# Where the design holds and where it fails, by vehicle mix and ACC share. Run it with: arzcosim sweep mix-study
version: 3
scenario: {builtin: ring}
sweep:
  seeds: 4
  vary:
    vehicles.mix: [default, production, varied, unstable, openacc]
    vehicles.acc_share: [5%, 15%, 30%, 60%]
    controller.law: [none, matched, predictor, follower-stopper]
