<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <label>The reactor is not cooled</label>
      <or>
        <event name="Leak"/>
        <event name="NoPower"/>
        <event name="TooFewPumps"/>
      </or>
    </define-gate>
    <define-gate name="NoPower">
      <label>The pumps have no power</label>
      <and>
        <event name="Grid"/>
        <event name="NoBackup"/>
      </and>
    </define-gate>
    <define-gate name="NoBackup">
      <label>The generator gives none</label>
      <or>
        <event name="Diesel"/>
        <event name="InService"/>
      </or>
    </define-gate>
    <define-gate name="TooFewPumps">
      <label>Two pumps are down</label>
      <atleast min="2">
        <event name="PumpA"/>
        <event name="PumpB"/>
        <event name="PumpC"/>
      </atleast>
    </define-gate>
    <define-house-event name="InService"><constant value="false"/></define-house-event>
    <define-basic-event name="Leak"><float value="1e-4"/></define-basic-event>
    <define-basic-event name="Grid"><float value="0.02"/></define-basic-event>
    <define-basic-event name="Diesel"><float value="0.05"/></define-basic-event>
    <define-basic-event name="PumpA"><float value="0.01"/></define-basic-event>
    <define-basic-event name="PumpB"><float value="0.01"/></define-basic-event>
    <define-basic-event name="PumpC"><float value="0.03"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
