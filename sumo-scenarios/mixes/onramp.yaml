# The on-ramp's own mix: drivers who differ in the speed they like, accept short gaps to change lanes, and do not keep right.
# All numbers are assumed. With vehicles.acc_model: fitted, the cars of freeway-acc take the place of SUMO's default ACC.
- name: manual
  share: 85%
  model: IDM
  gap: 1.1 s
  sumo: {accel: 1.1, decel: 2, speedDev: 0.08, lcAssertive: 2, lcSpeedGain: 2, lcKeepRight: 0}
- name: acc
  share: 15%
  model: ACC
  connected: true
  gap: 1.5 s
  sumo: {accel: 2, decel: 3, speedDev: 0.08, lcAssertive: 2, lcSpeedGain: 2, lcKeepRight: 0}
