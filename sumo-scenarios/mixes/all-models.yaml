# One class for each of SUMO's common models, as a start for a mix of your own.
# All numbers are assumed.
- {name: eidm, share: 40%, model: EIDM, gap: 1 s, sumo: {accel: 1.5, decel: 2.5}}
- {name: idm, share: 15%, model: IDM, gap: 1 s, sumo: {accel: 1.2, decel: 2.5}}
- {name: krauss, share: 15%, model: Krauss, gap: 1 s, sumo: {sigma: 0.5}}
- {name: w99, share: 10%, model: W99, gap: 0.9 s}
- {name: cacc, share: 5%, model: CACC, gap: 1 s}
- {name: acc, share: 15%, model: ACC, connected: true, gap: 1.5 s, sumo: {accel: 2, decel: 3}}
