<?xml version="1.0" encoding="UTF-8"?>
<!-- What netconvert makes of platoon.netccfg. A run changes only its length, and so need not start netconvert. -->
<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">
    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,1000.00,0.00" origBoundary="0.00,0.00,1000.00,0.00" projParameter="!"/>
    <edge id="main" from="start" to="end" priority="-1" length="1000.00">
        <lane id="main_0" index="0" speed="60.00" length="1000.00" shape="0.00,-1.60 1000.00,-1.60"/>
    </edge>
    <junction id="end" type="dead_end" x="1000.00" y="0.00" incLanes="main_0" intLanes="" shape="1000.00,-3.20 1000.00,0.00"/>
    <junction id="start" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-3.20"/>
</net>
