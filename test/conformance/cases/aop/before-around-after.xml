<!--
@about Where the precedence of an aspect's advice goes in a circle, the order of the file holds.
@call c.next
-->
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
                           http://www.springframework.org/schema/aop http://www.springframework.org/schema/aop/spring-aop.xsd">
  <bean id="c" class="fx.Counter"/>
  <bean id="a" class="fx.Advice">
    <constructor-arg value="a"/>
  </bean>
  <aop:config>
    <aop:aspect ref="a">
      <aop:before method="note" pointcut="bean(c)"/>
      <aop:around method="addTen" pointcut="bean(c)"/>
      <aop:after method="note" pointcut="bean(c)"/>
    </aop:aspect>
  </aop:config>
</beans>
