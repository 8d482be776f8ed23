<beans xmlns="http://www.springframework.org/schema/beans" xmlns:p="http://www.springframework.org/schema/p">
  <import resource="parts/data.xml"/>
  <bean id="orders" class="./parts/shop.js#Orders" init-method="migrat" lazy-innit="true">
    <constructor-arg index="0" ref="pol"/>
    <constructor-arg name="retrys" value="3"/>
    <property name="pageSise" value="50"/>
  </bean>
  <bean id="replica" class="./parts/shop.js#Pool" p:password="hunter2" p:size="12abc" scope="protoype"/>
  <bean id="billing" class="./parts/shop.js#Orders"><constructor-arg ref="invoices"/></bean>
  <bean id="invoices" class="./parts/shop.js#Orders"><constructor-arg ref="billing"/></bean>
  <bean id="archive" parent="order"/>
  <bean id="a" parent="b"/>
  <bean id="b" parent="a"/>
</beans>
