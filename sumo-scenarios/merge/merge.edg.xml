<edges>
  <edge id="feed" from="entry" to="inlet" numLanes="2" speed="25"/>
  <edge id="main" from="inlet" to="nose" numLanes="2" speed="25"/>
  <edge id="ramp" from="ramp-entry" to="nose" numLanes="1" speed="15"/>
  <edge id="merge" from="nose" to="outlet" numLanes="3" speed="25"/>
  <edge id="exit" from="outlet" to="end" numLanes="2" speed="25"/>
</edges>
