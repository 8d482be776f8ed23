<beans>
  <bean id="link" class="URL"><constructor-arg value="https://example.org/?a=1&b=2"/></bean>
  <bean id="a" id="b"><description>10&nbsp;kg</description></bean>
  <bean id=“quoted”/>
</beans>
