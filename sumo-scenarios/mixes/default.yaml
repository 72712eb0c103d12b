# Identical human drivers whose reaction time makes waves grow, and SUMO's ACC model with its default gains.
# The gaps are those of Table I in Qi, Mo and Krstic (arXiv 2107.08651). All other numbers are assumed.
- {name: manual, share: 85%, model: EIDM, gap: 1 s, sumo: {accel: 1.5, decel: 2.5}}
- {name: acc, share: 15%, model: ACC, connected: true, gap: 1.5 s, sumo: {accel: 2, decel: 3}}
