<?xml version="1.0" encoding="utf-8"?>
<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <!-- bez deštník -->
    <string name="left">Odešla \"bez deštník§\" &amp; to\'je\n</string>
    <string name="quoted">"Šla  bez deštník§ dál "</string>
    <string name="wrapped">
        Odešla bez
        <b>deštník§</b> a <xliff:g id="n">bez deštník</xliff:g>.
    </string>
    <string name="cdata"><![CDATA[<b>Šla</b> bez deštník§.]]></string>
    <string name="fixed" translatable="false">bez deštník</string>
    <string name="link">@string/deštník</string>
    <color name="c">deštník</color>
    <string-array name="a"><item>bez deštník§</item></string-array>
    <plurals name="p">
        <item quantity="one">%d den bez deštník§</item>
        <item quantity="other">%d dní bez deštník§</item>
    </plurals>
</resources>
