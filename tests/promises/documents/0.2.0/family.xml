<?xml version="1.0" encoding="UTF-8"?>
<Member ID="id1" Name="Agnes">
  <FamilyTree>
    <Member ID="id2" Name="Béla" ReferenceID="id4"/>
    <Member ID="id3" Name="Cora">
      <Notes>
        <Note Text="R&amp;D &lt;&quot;one&quot;&gt;&#x9;]]&gt;&#xD;&#xA;😀"/>
      </Notes>
      <FamilyTree>
        <Member ID="id4" Name="Mira" ReferenceID="id1"/>
      </FamilyTree>
    </Member>
  </FamilyTree>
</Member>