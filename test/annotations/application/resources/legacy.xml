<beans xmlns="http://www.springframework.org/schema/beans" xmlns:p="http://www.springframework.org/schema/p">
  <bean id="clock" class="Object" p:now="noon" p:pool-ref="usPool"/>
</beans>
