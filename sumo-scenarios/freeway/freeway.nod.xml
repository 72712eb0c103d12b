<nodes>
  <node id="entry" x="-300" y="0"/>
  <node id="inlet" x="0" y="0"/>
  <node id="outlet" x="1000" y="0"/>
  <node id="end" x="1200" y="0"/>
</nodes>
