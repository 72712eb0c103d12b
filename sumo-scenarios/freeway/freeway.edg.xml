<edges>
  <edge id="feed" from="entry" to="inlet" numLanes="1" speed="30" length="300"/>
  <edge id="main" from="inlet" to="outlet" numLanes="1" speed="30" length="1000"/>
  <edge id="exit" from="outlet" to="end" numLanes="1" speed="30" length="200"/>
</edges>
