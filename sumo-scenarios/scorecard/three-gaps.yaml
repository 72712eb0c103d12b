# As 'waves', with cars that offer only gaps of 1, 1.5 and 2.2 s.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles:
  acc_share: 15%
  gap_levels: [1 s, 1.5 s, 2.2 s]
link: {delay: 4 s}
