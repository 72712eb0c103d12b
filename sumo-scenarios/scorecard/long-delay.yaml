# As 'waves', with a delay of 15 s.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles: {acc_share: 15%}
link: {delay: 15 s}
