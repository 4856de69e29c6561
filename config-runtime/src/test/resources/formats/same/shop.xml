<?xml version="1.0" encoding="UTF-8"?>
<!-- The same settings are in every file of this folder. -->
<shop audit="true">
  <title>Café Malmö</title>
  <db>
    <url>jdbc:postgresql://db1:5432/shop?ssl=true&amp;user=svc</url>
    <pool maxSize="20" timeout="30s"/>
  </db>
  <price>12.50</price>
  <zip>01234</zip>
  <banner></banner>
  <prompt><![CDATA[ go > ]]></prompt>
  <share>D:\new\tmp</share>
  <queues>orders</queues>
  <queues>refunds</queues>
  <workers id="w1" threads="4"/>
  <workers id="w2" threads="8"/>
  <ConnectionStrings>
    <Main>Host=db1;Database=shop</Main>
  </ConnectionStrings>
</shop>
