# 100 cars behind a free-flowing drive, where a law should keep still.
version: 3
scenario: {builtin: platoon, followers: 100, synthetic_drive: free-flow}
vehicles: {acc_share: 15%}
link: {delay: 4 s}
