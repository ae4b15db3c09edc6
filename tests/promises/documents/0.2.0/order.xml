<?xml version="1.0" encoding="UTF-8"?>
<Order xmlns="urn:example:shop" xmlns:t="urn:example:tax" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" state="paid" flags="true false" picks="#2 #1" spare="0" extra="kept">
  <Lines>
    <Line key="1"/>
    <Line xsi:type="t:Gift" key="2" t:rate="0.10"/>
  </Lines>
  <N>0.1</N>
  <N>1e+21</N>
  <N>-INF</N>
  <N>NaN</N>
  <N xsi:nil="true"/>
  <Serial>9007199254740993</Serial>
  <At>2024-02-29T23:59:59.123Z</At>
  <Day>1815-12-10</Day>
  <Local xmlns="">2031-03-09T02:30:00</Local>
  <Bytes>AAH+/w==</Bytes>
  <Type>t:Gift</Type>
  <Remark>un<b>do</b>ne </Remark>
  <!-- kept -->
</Order>