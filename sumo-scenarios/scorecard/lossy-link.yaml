# As 'waves', with delays that vary, noisy reports, and 30% of all messages lost in bursts.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles: {acc_share: 15%}
link:
  downlink: {delay: 3 s, distribution: log-normal, spread: 1 s, loss: 30%, burst: 3 s}
  uplink: {delay: 1 s, distribution: log-normal, spread: 0.3 s, loss: 30%, burst: 3 s, position_noise: 2 m, speed_noise: 0.3 m/s}
