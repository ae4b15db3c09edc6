// The documents that are mutated. Between them they use every production of the grammar.

export const SEEDS: readonly string[] = [
  `<?xml version="1.0" encoding="UTF-8"?>
<shop xmlns:m="urn:meta" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" opened="2024-02-29">
  <item id="a" count="3" like="c" m:new="m:x"><name>Tea &amp; jam</name><m:kind>m:food</m:kind>
    <tag v="hot"/><parts><item id="b"><name xsi:nil="true"/><!-- kept --><box w="2">x</box></item></parts>
  </item>
  <item id="c" like="a"/>
  <note about="b">See <b>this</b></note><sign>Open <i>daily</i>!</sign>
</shop>`,
  `<shop><item id="a" like="a"><name><![CDATA[<x>]]></name></item><note about="a"/></shop>`,
  `<!DOCTYPE shop [<!ENTITY i "<item id='e'><name>&n;</name></item>"><!ENTITY n "N&#233;">
<!ATTLIST item count CDATA "1" like IDREF #IMPLIED>]>
<shop>&i;<item id="f" like=" e "><parts/></item><note>&n;<![CDATA[&n;]]></note></shop>`,
  `<a/>`,
  `<?xml version='1.0' standalone='yes' ?><!-- c --><?p d?>\r\n<a b = 'x"y' c="x'y" >t</a ><?q?>\n`,
  `<a t="1\t2\r\n3&#9;&#xA;&#13;&lt;">x\r\ny\rz&#13;&#x1F600;&gt;&quot;&apos;]]&gt;] ]><b></b></a>`,
  `<p>un<i>do</i>ne<![CDATA[ ]] > ]]]]><![CDATA[>\r\n]]><!-- - a\r --><?go  to ? > ?></p>`,
  `<čaj 名前="値" a·-.9="😀"><𐐀 é="ÿ">Привет 😀</𐐀><_/></čaj>`,
  `<r xmlns="urn:r" xmlns:p="urn:p" xmlns:q="urn:q" p:a="1" q:a="2" a="3" xml:lang="en">
<p:e xmlns:p="urn:q"><k xmlns="" p:b="4"/><q:k/></p:e><e xml:space="preserve"> <p:e/> </e></r>`,
  `<xml:a xmlns:xml="http://www.w3.org/XML/1998/namespace" __proto__="1"><constructor/></xml:a>`,
  `<!DOCTYPE a PUBLIC "-//Graft//DTD A 1.0//EN" 'a.dtd'><a>&#65;</a>`,
  `<?xml version="1.0"?><!DOCTYPE a SYSTEM "a.dtd" [ <!ENTITY e "v"> ]><a b="&e;">&e;</a>`,
  `<!DOCTYPE a [
<!ELEMENT a (b, (c | d+)*, e?)+><!ELEMENT b EMPTY><!ELEMENT c ANY>
<!ELEMENT d (#PCDATA)><!ELEMENT e ( #PCDATA | b | c )*><?p in?><!-- in -->
]><a><b/></a>`,
  `<!DOCTYPE a [<!NOTATION n PUBLIC "p"><!NOTATION o SYSTEM "s"><!ENTITY u SYSTEM "u" NDATA n>
<!ATTLIST a i ID #REQUIRED t NMTOKENS " x  y " c CDATA #FIXED ' x  y ' e (x|1.y) "x"
  n NOTATION ( n | o ) #IMPLIED u ENTITY #IMPLIED><!ATTLIST a c CDATA "later" r IDREFS #IMPLIED>
]><a i=" k " r="k&#32;  k&#9;"><a i="l" t="z"/></a>`,
  `<!DOCTYPE a [<!ENTITY t "x&#38;#60;y&#10;z"><!ENTITY q '"&t;"'><!ENTITY z "">
<!ENTITY m "<b c='&q;'>&t;<![CDATA[&#38;]]><!--c--><?p?></b>&z;"><!ENTITY t "later">
<!ENTITY lt "&#38;#60;"><!ENTITY x SYSTEM "x.xml">]><a v="&q;&z;">1&m;2&m;&lt;</a>`,
  `<!DOCTYPE a [<!ENTITY % d "<!ENTITY e 'v'>&#37;l;"><!ENTITY % l '<!ATTLIST a b CDATA "&e;">'>
%d; <!ENTITY % x SYSTEM "x.ent">]><a>&e;</a>`,
  `<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA "urn:p" xmlns CDATA #FIXED "urn:d" p:b CDATA "1">]>
<p:a><c><p:a xmlns:p="urn:o"/></c></p:a>`,
  `<a v="${"long value ".repeat(30)}">${"long text ".repeat(30)}&amp;<b ${
    Array.from({ length: 10 }, (_, i) => `a${i}="${i}"`).join(" ")
  }/></a>`,
];
