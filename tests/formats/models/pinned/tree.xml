<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><event name="g6"/><event name="g7"/><event name="g8"/><and><event name="g9"/><event name="g10"/><event name="g11"/><event name="g12"/><event name="g13"/><event name="g14"/><event name="g15"/><event name="g16"/><constant value="true"/></and></or></define-gate>
<define-basic-event name="e0"><exponential><float value="0.0001"/><system-mission-time/></exponential></define-basic-event>
<define-basic-event name="e1"><Weibull><float value="200"/><float value="1.5"/><float value="10"/><float value="2000"/></Weibull></define-basic-event>
<define-basic-event name="e2"><GLM><float value="0.1"/><float value="0.01"/><float value="0.02"/><float value="50"/></GLM></define-basic-event>
<define-basic-event name="e3"><div><float value="1"/><float value="3"/></div></define-basic-event>
<define-basic-event name="e4"><sin><float value="1"/></sin></define-basic-event>
<define-basic-event name="e5"><periodic-test><float value="0.01"/><float value="30"/><float value="25"/><float value="100"/></periodic-test></define-basic-event>
<define-basic-event name="e6"><float value="0.01"/></define-basic-event>
<define-basic-event name="e7"><float value="0.01"/></define-basic-event>
<define-basic-event name="e8"><float value="0.01"/></define-basic-event>
<define-basic-event name="e9"><float value="0.01"/></define-basic-event>
<define-basic-event name="e10"><float value="0.01"/></define-basic-event>
<define-basic-event name="e11"><float value="0.01"/></define-basic-event>
<define-basic-event name="e12"><float value="0.01"/></define-basic-event>
<define-basic-event name="e13"><float value="0.01"/></define-basic-event>
<define-basic-event name="e14"><float value="0.01"/></define-basic-event>
<define-basic-event name="e15"><float value="0.01"/></define-basic-event>
<define-basic-event name="e16"><float value="0.01"/></define-basic-event>
<define-basic-event name="e17"><float value="0.01"/></define-basic-event>
<define-basic-event name="e18"><float value="0.01"/></define-basic-event>
<define-basic-event name="e19"><float value="0.01"/></define-basic-event>
<define-gate name="g0"><or><event name="e1"/><event name="e2"/><event name="e0"/></or></define-gate>
<define-gate name="g1"><or><event name="e7"/><event name="e3"/><event name="e5"/><event name="e6"/><event name="e1"/></or></define-gate>
<define-gate name="g2"><or><event name="e7"/><event name="e0"/></or></define-gate>
<define-gate name="g3"><or><event name="e6"/><event name="e4"/><event name="e0"/><event name="e3"/><event name="e2"/></or></define-gate>
<define-gate name="g4"><or><event name="e1"/><event name="e2"/><event name="e0"/></or></define-gate>
<define-gate name="g5"><nor><event name="e0"/><event name="e5"/></nor></define-gate>
<define-gate name="g6"><nor><event name="e0"/><event name="e3"/><event name="e5"/><event name="e1"/><event name="e6"/><event name="e2"/></nor></define-gate>
<define-gate name="g7"><and><event name="g0"/><event name="g1"/><event name="h"/><event name="e9"/></and></define-gate>
<define-gate name="g8"><nand><event name="g1"/><event name="g0"/><event name="e10"/></nand></define-gate>
<define-gate name="g9"><xor><event name="g2"/><event name="e11"/><event name="e12"/></xor></define-gate>
<define-gate name="g10"><iff><event name="e11"/><event name="g3"/><event name="e13"/></iff></define-gate>
<define-gate name="g11"><imply><event name="g4"/><event name="e14"/></imply></define-gate>
<define-gate name="g12"><not><event name="g5"/></not></define-gate>
<define-gate name="g13"><atleast min="2"><event name="e5"/><event name="e6"/><event name="e7"/><event name="e8"/><event name="e9"/></atleast></define-gate>
<define-gate name="g14"><atleast min="6"><event name="e5"/><event name="e6"/><event name="e7"/><event name="e8"/><event name="e9"/><event name="e10"/><event name="e11"/></atleast></define-gate>
<define-gate name="g15"><cardinality min="8" max="9"><event name="e0"/><event name="e1"/><event name="e2"/><event name="e3"/><event name="e4"/><event name="e5"/><event name="e6"/><event name="e7"/><event name="e8"/><event name="e9"/><event name="e10"/><event name="e11"/><event name="e12"/><event name="e13"/><event name="e14"/><event name="e15"/><event name="e16"/><event name="e17"/></cardinality></define-gate>
<define-gate name="g16"><cardinality min="0" max="1"><event name="e15"/><event name="e16"/><event name="e17"/><event name="e18"/><event name="e19"/></cardinality></define-gate>
<define-house-event name="h"><constant value="true"/></define-house-event>
</define-fault-tree></opsa-mef>
