# The paper's uniform law with other gains: it cancels none of the density term, damps speed errors three times as
# fast, and sees the traffic through a narrower kernel.
version: 3
scenario: {builtin: ring}
controller:
  operating_point: uniform
  cancellation: 0
  gain: 0.3 /s
estimator:
  bandwidth: 12 m
