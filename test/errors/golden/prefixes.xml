<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="a" class="Object" p:size="1" p:colour="red"/>
  <util:list id="names"/>
</beans>
