<beans>
  <bean class="./parts/shop.js#Order"/>
  <bean class="./parts/shops.js#Orders"/>
  <bean class="parts/shop.js#Orders"/>
  <bean class="./parts/shop.js"/>
  <bean class="com.acme.Mailer"/>
  <bean class="node:http" factory-method="createServr"/>
  <bean class="./parts/shop.js#Pool" factory-method="end"/>
  <bean id="empty"/>
  <bean class="Set"><constructor-arg type="nubmer" value="1"/></bean>
</beans>
