# The platoon's own mix: the IDM drivers of Lichtlé et al. (arXiv 2401.09666), and SUMO's ACC model with its default gains.
# With vehicles.acc_model: fitted, the cars of freeway-acc take the place of the latter.
- {name: manual, share: 85%, model: IDM, gap: 1 s, sumo: {accel: 1.3, decel: 2}}
- {name: acc, share: 15%, model: ACC, connected: true, gap: 1.5 s, sumo: {accel: 2, decel: 3}}
