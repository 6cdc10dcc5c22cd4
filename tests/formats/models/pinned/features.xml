<featureModel>
<struct>
<and name="R">
<feature name="A"/>
<or name="B" mandatory="true"><feature name="C"/><feature name="D" mandatory="true"/></or>
<feature name="E"/>
<alt name="F" abstract="true"><feature name="G"/><feature name="H"/><feature name="I"/></alt>
</and>
</struct>
<constraints>
<rule><imp><var>A</var><conj><var>C</var><not><var>G</var></not></conj></imp></rule>
<rule><eq><var>E</var><disj><var>H</var><var>D</var></disj></eq></rule>
<rule><atmost1><var>A</var><var>E</var><var>I</var></atmost1></rule>
<rule><disj><var>F</var><not><atmost1><var>A</var><var>C</var><var>D</var></atmost1></not></disj></rule>
</constraints>
</featureModel>
