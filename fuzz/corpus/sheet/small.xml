<si><t>from</t></si><si><r><t>t</t></r><r><t>o</t></r><rPh><t>x</t></rPh></si>
<row r="2"><c t="s"><v>0</v></c><c r="B2" t="s"><v>1</v></c><c r="D2" t="str"><f>x</f><v>bw</v></c></row><row/><row><c><v>1.0</v></c><c t="inlineStr"><is><t>a,"b"</t></is></c><c r="D4"><v>2.5</v></c></row>
