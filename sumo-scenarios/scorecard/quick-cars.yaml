# As 'waves', with SUMO's default ACC, which is quicker than any measured car.
version: 3
scenario: {builtin: platoon, followers: 100}
vehicles: {acc_share: 15%, acc_model: ACC}
link: {delay: 4 s}
