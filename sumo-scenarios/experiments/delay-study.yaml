# How much delay each law bears. Run it with: arzcosim sweep delay-study
version: 3
scenario: {builtin: ring}
sweep:
  seeds: 8
  vary:
    controller.law: [uncompensated, predictor]
    link.delay: [0 s, 4 s, 6 s, 8 s, 10 s, 15 s, 20 s, 30 s]
