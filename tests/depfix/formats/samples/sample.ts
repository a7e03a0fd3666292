<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="cs_CZ">
<context><name>deštník</name>
<message><source>No umbrella</source><comment>bez deštník</comment>
<translation type="unfinished">&amp;Jít bez deštník§</translation></message>
<message><source>Old</source><translation type="vanished">bez deštník</translation></message>
<message numerus="yes"><source>%n day(s)</source><translation>
<numerusform>%n den bez deštník§</numerusform><numerusform>%n dny</numerusform><numerusform>%n dní</numerusform>
</translation></message>
<message><source>Long</source><translation variants="yes"><lengthvariant>Šla bez deštník§</lengthvariant><lengthvariant>Šla<byte value="x9"/></lengthvariant></translation></message>
</context>
</TS>
