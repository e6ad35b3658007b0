<s><workbookPr date1904="1"/><numFmt numFmtId="164" formatCode="[$-409]&quot;at&quot; h:mm"/><cellXfs><xf numFmtId="164"/></cellXfs>
<row><c><v>46084.5</v></c><c s="0"><v>0.25</v></c></row></s>
