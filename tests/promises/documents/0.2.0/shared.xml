<?xml version="1.0" encoding="UTF-8"?>
<Person Id="id1">
  <Name>Agnes</Name>
  <Spouse Id="id2">
    <Name>Viktor</Name>
    <Spouse Ref="id1"/>
  </Spouse>
</Person>