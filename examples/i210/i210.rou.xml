<!-- The inflow of 2050 veh/h a lane is the Flow project's. The drivers are assumed: those of the built-in ring. -->
<routes>
  <vType id="car" carFollowModel="EIDM" accel="1.5" decel="2.5" tau="1" length="5" minGap="2" speedDev="0"
         emergencyDecel="9" collisionMinGapFactor="0"/>
  <route id="mainline" edges="ghost0 119257914 119257908#0 119257908#1-AddedOnRampEdge 119257908#1 119257908#1-AddedOffRampEdge 119257908#2 119257908#3"/>
  <flow id="lane0" type="car" route="mainline" end="3600" vehsPerHour="2050" departLane="0" departSpeed="25"/>
  <flow id="lane1" type="car" route="mainline" end="3600" vehsPerHour="2050" departLane="1" departSpeed="25"/>
  <flow id="lane2" type="car" route="mainline" end="3600" vehsPerHour="2050" departLane="2" departSpeed="25"/>
  <flow id="lane3" type="car" route="mainline" end="3600" vehsPerHour="2050" departLane="3" departSpeed="25"/>
  <flow id="lane4" type="car" route="mainline" end="3600" vehsPerHour="2050" departLane="4" departSpeed="25"/>
</routes>
