# As 'waves', with reports from the ACC cars alone.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles: {acc_share: 15%}
link:
  delay: 4 s
  uplink: {share: 0%}
