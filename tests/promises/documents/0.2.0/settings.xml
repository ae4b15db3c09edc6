<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE settings SYSTEM "settings.dtd">
<settings level="2">
  <all>
    <sizes>
      <small>1</small>
      <größer>2</größer>
    </sizes>
  </all>
  <price of="a &#x20AC; &lt;b&gt;">1.50</price>
  <v is="int">1</v>
  <v is="text">1</v>
  <blank><![CDATA[]]></blank>
  <note xmlns="urn:example:note">Do <b>not</b><!-- press --> &#x1F333;</note>
</settings>