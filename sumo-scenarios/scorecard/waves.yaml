# 100 cars behind a stop-and-go drive, with 15% ACC cars and a delay of 4 s.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles: {acc_share: 15%}
link: {delay: 4 s}
