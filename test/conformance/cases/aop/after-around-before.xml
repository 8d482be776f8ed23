<!--
@about The place of after advice in an aspect decides whether around advice encloses it.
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
      <aop:after method="note" pointcut="bean(c)"/>
      <aop:around method="addTen" pointcut="bean(c)"/>
      <aop:before method="note" pointcut="bean(c)"/>
    </aop:aspect>
  </aop:config>
</beans>
