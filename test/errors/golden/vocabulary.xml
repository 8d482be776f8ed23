<beans xmlns="http://www.springframework.org/schema/beans" xmlns:util="http://www.springframework.org/schema/util">
  <baen id="pool" clas="./parts/shop.js#Pool" singleton="false">
    <proprety name="size" value="2"/>
    <property name="password">hidden</property>
    <value>stray</value>
  </baen>
  <bean id="pool" class="Map" lazy-init="yes"/>
  <util:lst id="names"/>
  <alias name="pool"/>
  <import resource="parts/date.xml"/>
  <beans profile="dev"/>
  <bean id="late" class="Object"><property name="a" value="1" ref="pool"/></bean>
</beans>
