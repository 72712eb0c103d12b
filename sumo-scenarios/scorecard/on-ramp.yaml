# Two lanes that queue at an on-ramp, where a law can cost time by holding traffic back.
version: 3
scenario: {builtin: onramp, length: 3 km, inflow: 3400 veh/h, ramp_inflow: 900 veh/h}
duration: 1100 s
vehicles: {acc_share: 15%}
controller: {start: 300 s}
measure: {from: 500 s}
link: {delay: 4 s}
