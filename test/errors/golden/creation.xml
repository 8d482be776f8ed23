<beans>
  <bean id="api" class="Object"><property name="orders" ref="orders"/></bean>
  <bean id="orders" class="./parts/shop.js#Orders" init-method="migrate"/>
</beans>
