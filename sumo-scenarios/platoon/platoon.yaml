# 200 cars on one lane behind a leader that replays scenario.leader, or else a synthetic drive.
# The road and the run are as long as the drive needs. The leader is not scored.
version: 3
scenario:
  builtin: platoon
  stretch: {from: main, to: main}
controller: {start: 0 s}
measure: {from: 0 s}
