# A ring of 1 km that is fully jammed when control starts.
version: 3
scenario: {builtin: ring, length: 1 km}
duration: 900 s
vehicles: {acc_share: 15%, acc_model: fitted}
controller: {start: 300 s}
measure: {from: 600 s}
link: {delay: 4 s}
