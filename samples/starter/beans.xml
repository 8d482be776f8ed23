<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans">

  <!-- Nothing here defines the greeter that it needs: the installed starter does. -->
  <bean id="reception" class="./reception.js#Reception"/>

  <!-- With a greeter of the application's own, the starter backs off. -->
  <beans profile="own">
    <bean id="shouter" class="./reception.js#Shouter"/>
  </beans>
</beans>
