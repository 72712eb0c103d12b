<nodes>
  <node id="n0" x="159.15" y="0.00"/>
  <node id="n1" x="0.00" y="159.15"/>
  <node id="n2" x="-159.15" y="0.00"/>
  <node id="n3" x="0.00" y="-159.15"/>
</nodes>
