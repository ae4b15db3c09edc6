<?xml version="1.0" encoding="UTF-8"?>
<Member ID="id1">
  <Name>Agnes</Name>
  <Member ID="id2" To="id4">
    <Name>Béla</Name>
  </Member>
  <Member ID="id3">
    <Name>Cora</Name>
    <Note><![CDATA[R&D <"one">	]]]]><![CDATA[>]]>&#xD;<![CDATA[
😀]]></Note>
    <Member ID="id4" To="id1">
      <Name>Mira</Name>
    </Member>
  </Member>
</Member>