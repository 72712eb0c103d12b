# Sluggish IDM drivers, whose waves are deep: a case that is hard for every law.
# All numbers are assumed.
- {name: manual, share: 85%, model: IDM, gap: 1 s, sumo: {accel: 0.7, decel: 2.5}}
- {name: acc, share: 15%, model: ACC, connected: true, gap: 1.5 s, sumo: {accel: 2, decel: 3}}
