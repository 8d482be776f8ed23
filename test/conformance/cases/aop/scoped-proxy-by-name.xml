<!--
@about The name of a scoped proxy picks neither the proxy nor the bean behind it.
@call c.next
-->
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
                           http://www.springframework.org/schema/aop http://www.springframework.org/schema/aop/spring-aop.xsd">
  <bean id="c" class="fx.Counter" scope="prototype">
    <aop:scoped-proxy proxy-target-class="false"/>
  </bean>
  <bean id="a" class="fx.Advice">
    <constructor-arg value="a"/>
  </bean>
  <aop:config>
    <aop:aspect ref="a">
      <aop:before method="note" pointcut="bean(c)"/>
    </aop:aspect>
  </aop:config>
</beans>
