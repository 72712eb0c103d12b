# ACC cars that differ as production cars do. On their short setting, ten cars in the OpenACC data (European
# Commission JRC, ZalaZONE runs) kept 1.35 to 2.15 s of spacing over speed at 8 m/s, standstill distance included.
# The gap here is the middle of that range less 0.25 s for the 2 m standstill distance; the spread is a quarter of it.
# All other numbers are assumed.
- {name: manual, share: 85%, model: EIDM, gap: 1 s, gap_spread: 0.2 s, sumo: {accel: 1.5, decel: 2.5}}
- {name: acc, share: 15%, model: ACC, connected: true, gap: 1.5 s, gap_spread: 0.2 s, sumo: {accel: 2, decel: 3}}
