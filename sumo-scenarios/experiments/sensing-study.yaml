# How many cars must report, and how fresh their reports must be. Run it with: arzcosim sweep sensing-study
# The ACC cars always report; the share is that of the others. The downlink adds its 4 s to each delay.
version: 3
scenario: {builtin: ring}
sweep:
  seeds: 4
  vary:
    controller.law: [predictor]
    link.uplink.share: [0%, 30%, 90%, 100%]
    link.uplink.delay: [0 s, 2 s, 6 s, 11 s, 16 s, 26 s]
