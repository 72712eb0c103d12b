# As 'waves', with 5% ACC cars.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles: {acc_share: 5%}
link: {delay: 4 s}
