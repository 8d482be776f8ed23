<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:o="urn:beanwire:options"
       xmlns:p="http://www.springframework.org/schema/p">

  <!-- An npm package whose default export is a factory function: pino({ name: 'links', timestamp: false }) -->
  <bean id="log" class="pino" factory-method="default" o:name="links" o:timestamp="false"/>

  <!-- A class from an npm package: new LRUCache({ max: 1000 }). The index tells that max is a number. -->
  <bean id="store" class="lru-cache#LRUCache" o:max="1000"/>

  <!-- The application's own classes, which import nothing from beanwire -->
  <bean id="links" class="./links.js#Links" c:store-ref="store" p:codeLength="7" p:schemes="https:, http:"/>
  <bean id="api" class="./link-api.js#LinkApi" c:links-ref="links" c:log-ref="log"/>

  <!-- A Node built-in: http.createServer(api.listener()) -->
  <bean id="server" class="node:http" factory-method="createServer" destroy-method="">
    <constructor-arg><bean factory-bean="api" factory-method="listener"/></constructor-arg>
  </bean>

  <!-- Started once everything is built, and stopped first. Port 0 takes any that is free. -->
  <bean id="endpoint" class="./endpoint.js#Endpoint" c:server-ref="server" p:port="0"/>
</beans>
