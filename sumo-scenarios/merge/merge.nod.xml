<nodes>
  <node id="entry" x="-300" y="0"/>
  <node id="inlet" x="0" y="0"/>
  <node id="ramp-entry" x="650" y="-40"/>
  <node id="nose" x="850" y="0"/>
  <node id="outlet" x="1000" y="0"/>
  <node id="end" x="1300" y="0"/>
</nodes>
