<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:shop="http://shop.example/schema/shop">

  <shop:catalogue id="catalogue">
    <shop:product sku="tea" cents="450" initial-stock="100"/>
    <shop:product sku="scone" cents="275" initial-stock="40"/>
    <shop:product sku="teapot" cents="2900" initial-stock="3"/>
  </shop:catalogue>
</beans>
