<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:o="urn:beanwire:options"
       xmlns:p="http://www.springframework.org/schema/p"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:task="http://www.springframework.org/schema/task"
       xmlns:tx="http://www.springframework.org/schema/tx">

  <import resource="catalogue.xml"/>

  <context:component-scan base-package="./src/web"/>
  <task:annotation-driven/>
  <tx:annotation-driven/>

  <bean id="anyPool" abstract="true" class="pg#Pool" destroy-method="end" o:connection-timeout-millis="5000"/>
  <bean id="transactionManager" class="beanwire/tx#PgTransactionManager" c:_0-ref="pool"/>
  <bean id="awarePool" class="beanwire/tx#TransactionAwarePool" c:_0-ref="transactionManager"/>
  <bean id="db" class="drizzle-orm/node-postgres#drizzle" o:client-ref="awarePool"/>
  <bean id="schema" class="./src/database/schema.js#Schema" c:db-ref="db" c:catalogue-ref="catalogue"
        p:script="./schema.sql" init-method="install"/>

  <bean id="orderStore" class="./src/orders/order-store.js#OrderStore" c:db-ref="db" depends-on="schema"/>
  <bean id="orders" class="./src/orders/order-service.js#OrderService" c:store-ref="orderStore"
        c:catalogue-ref="catalogue" p:minutes-to-pay="${orders.minutes-to-pay}"/>

  <bean id="mailer" class="./src/orders/mailer.js#ConsoleMailer"/>
  <bean id="receipts" class="./src/orders/receipts.js#Receipts" c:mailer-ref="mailer"/>

  <task:scheduled-tasks>
    <task:scheduled ref="orders" method="cancelUnpaid" cron="${orders.expiry-cron}"/>
  </task:scheduled-tasks>

  <bean id="server" class="./src/web/server.js#Server"
        p:host="${server.host}" p:port="${server.port}" p:logging="${server.logging}"/>

  <beans profile="!postgres">
    <bean id="embedded" class="./src/database/embedded-database.js#EmbeddedDatabase"
          init-method="open" destroy-method="close"/>
    <!-- PGlite serves one connection at a time. -->
    <bean id="pool" parent="anyPool" o:connection-string="#{embedded.url}" o:max="1"/>
  </beans>

  <beans profile="postgres">
    <bean id="pool" parent="anyPool" o:connection-string="${database.url}" o:max="${database.pool-size}"/>
  </beans>
</beans>
