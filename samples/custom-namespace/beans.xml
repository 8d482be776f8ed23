<?xml version="1.0" encoding="UTF-8"?>
<!-- Nothing registers the retry namespace: its package is among the dependencies, and that is enough. -->
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:retry="http://retry.example/schema/retry">

  <retry:policy id="patient" attempts="4">
    <retry:on code="ECONNRESET"/>
    <retry:on code="ETIMEDOUT"/>
  </retry:policy>

  <bean id="rates" class="./rate-feed.js#RateFeed" retry:with="patient"/>
</beans>
