# The delay that the predictor assumes against the true one. Run it with: arzcosim sweep mismatch-study
version: 3
scenario: {builtin: ring}
sweep:
  seeds: 8
  vary:
    controller.horizon: [0 s, 4 s, 10 s, 20 s]
    link.delay: [4 s, 10 s, 20 s]
