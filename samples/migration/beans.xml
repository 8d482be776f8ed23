<?xml version="1.0" encoding="UTF-8"?>
<!-- An application half-way from XML to decorators. What is in modern/ has moved, and legacy/ has not. -->
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:p="http://www.springframework.org/schema/p">

  <context:property-placeholder location="library.properties"/>
  <context:component-scan base-package="./modern"/>

  <!-- Injected into a component, by its class -->
  <bean id="catalogue" class="./legacy/catalogue.js#Catalogue" p:titles="${library.titles}"/>

  <!-- Gets a component, by its name -->
  <bean id="desk" class="./legacy/desk.js#Desk" c:loans-ref="loans"/>

  <!-- A decorated class that the file still has the last word on: this limit overrides its @Value -->
  <bean id="policy" class="./modern/policy.js#Policy" p:limit="1"/>
</beans>
