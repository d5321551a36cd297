<global scope="event"><string key="a b" value="c"/></global><classifier name="Both" keys="concept:name 'a b'"/>
<trace><int key="n" value="1"/><event><string key="concept:name" value="a&amp;&#65;"/><date key="t" value="x" />
<list key="l"><string key="concept:name" value="b"/></list></event><!-- c --><![CDATA[x]]></trace></log>
