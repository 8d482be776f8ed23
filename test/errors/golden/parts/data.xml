<beans>
  <bean id="pool" class="./shop.js#Pool"/>
</beans>
