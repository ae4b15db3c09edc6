<?xml version="1.0" encoding="UTF-8"?>
<drawing>
  <page>
    <cell id="0" fill="red"/>
    <cell id="1" parent="0" fill="url(#0)"/>
  </page>
  <page>
    <cell id="0" fill="url(#gone)"/>
    <cell id="1" parent="0" fill="url(#0)"/>
  </page>
</drawing>