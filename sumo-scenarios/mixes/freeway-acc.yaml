# Five production ACC cars at freeway speed, each fitted on two logs by 'arzcosim fit-acc --gap 1.5s' (docs/acc-cars.md).
# Tesla 3, BMW X5, Audi A6 and Mercedes A: two AstaZero runs of OpenACC (European Commission JRC, doi:10.2905/JRC.KMH3D00),
# as reconstructed by He and others (yinglonghe/C2ART-OPT). Lincoln MKZ: its settings 2 and 3, logged by the CATS Lab
# (CATS-Lab/Filed-Experiment-Data-ACC_Data). A minGap of 4 m is assumed, as are accel and decel.
# These are the default cars of version 3, so their numbers never change. 'scenario' stands for the road's own drivers.
- {name: drivers, share: 85%, model: scenario}
- {name: tesla-1, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.179, k2: 0.299, sumo: {minGap: 4.43, accel: 2, decel: 3.5}}
- {name: bmw-1, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.1968, k2: 0.147, sumo: {minGap: 3.44, accel: 2, decel: 3.5}}
- {name: audi-1, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.0911, k2: 0.334, sumo: {minGap: 3.21, accel: 2, decel: 3.5}}
- {name: mercedes-1, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.1098, k2: 0.338, sumo: {minGap: 2.82, accel: 2, decel: 3.5}}
- {name: tesla-2, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.1827, k2: 0.273, sumo: {minGap: 4, accel: 2, decel: 3.5}}
- {name: bmw-2, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.0714, k2: 0.243, sumo: {minGap: 4, accel: 2, decel: 3.5}}
- {name: audi-2, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.0714, k2: 0.242, sumo: {minGap: 4, accel: 2, decel: 3.5}}
- {name: mercedes-2, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.1007, k2: 0.324, sumo: {minGap: 4, accel: 2, decel: 3.5}}
- {name: lincoln-1, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.0966, k2: 0.129, sumo: {minGap: 4, accel: 2, decel: 3.5}}
- {name: lincoln-2, share: 1.5%, model: ACC, connected: true, gap: 1.5 s, k1: 0.068, k2: 0.128, sumo: {minGap: 4, accel: 2, decel: 3.5}}
