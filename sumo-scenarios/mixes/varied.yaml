# Drivers who differ, with trucks and with ACC cars that take no commands.
# All numbers are assumed.
- {name: manual, share: 50%, model: EIDM, gap: 1 s, gap_spread: 0.2 s, length: 4.7 m, length_spread: 0.4 m, sumo: {accel: 1.5, decel: 2.5}}
- {name: smooth, share: 20%, model: IDM, gap: 1.2 s, gap_spread: 0.2 s, sumo: {accel: 1.2, decel: 2}}
- {name: truck, share: 10%, model: EIDM, gap: 1.5 s, length: 14 m, length_spread: 2 m, sumo: {vClass: truck, accel: 0.9, decel: 2}}
- {name: lone-acc, share: 5%, model: ACC, gap: 1.5 s, sumo: {accel: 2, decel: 3}}
- {name: acc, share: 15%, model: ACC, connected: true, gap: 1.5 s, sumo: {accel: 2, decel: 3}}
