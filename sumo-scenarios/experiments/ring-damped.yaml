# A departure from the paper: the law cancels none of the density term and damps speed errors three times as fast.
version: 1
scenario: {builtin: ring}
controller:
  cancellation: 0
  gain: 0.3 /s
