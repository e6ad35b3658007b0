<s><numFmt numFmtId="164" formatCode="[&gt;=1000]0.0,&quot; Gbps&quot;;0\ \M;[$GB/day]General_)"/><cellXfs><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs>
<sheetData><row r="1"><c r="A1" s="0"><v>1500</v></c><c r="C1" s="1"><v>0.25</v></c></row>
<row r="2" hidden="1"><c r="C2"><f>A1</f><v>0</v></c><c t="inlineStr"><is><t>1.000</t></is></c></row></sheetData><mergeCell ref="A1:B2"/></s>
