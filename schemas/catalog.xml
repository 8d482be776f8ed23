<?xml version="1.0" encoding="UTF-8"?>
<!-- Written by `npm run schemas`. Do not edit. -->
<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="http://www.springframework.org/schema/beans" uri="beans.xsd"/>
  <system systemId="http://www.springframework.org/schema/beans/spring-beans.xsd" uri="beans.xsd"/>
  <system systemId="https://www.springframework.org/schema/beans/spring-beans.xsd" uri="beans.xsd"/>
  <uri name="http://www.springframework.org/schema/util" uri="util.xsd"/>
  <system systemId="http://www.springframework.org/schema/util/spring-util.xsd" uri="util.xsd"/>
  <system systemId="https://www.springframework.org/schema/util/spring-util.xsd" uri="util.xsd"/>
  <uri name="http://www.springframework.org/schema/context" uri="context.xsd"/>
  <system systemId="http://www.springframework.org/schema/context/spring-context.xsd" uri="context.xsd"/>
  <system systemId="https://www.springframework.org/schema/context/spring-context.xsd" uri="context.xsd"/>
  <uri name="http://www.springframework.org/schema/aop" uri="aop.xsd"/>
  <system systemId="http://www.springframework.org/schema/aop/spring-aop.xsd" uri="aop.xsd"/>
  <system systemId="https://www.springframework.org/schema/aop/spring-aop.xsd" uri="aop.xsd"/>
  <uri name="http://www.springframework.org/schema/task" uri="task.xsd"/>
  <system systemId="http://www.springframework.org/schema/task/spring-task.xsd" uri="task.xsd"/>
  <system systemId="https://www.springframework.org/schema/task/spring-task.xsd" uri="task.xsd"/>
  <uri name="http://www.springframework.org/schema/tx" uri="tx.xsd"/>
  <system systemId="http://www.springframework.org/schema/tx/spring-tx.xsd" uri="tx.xsd"/>
  <system systemId="https://www.springframework.org/schema/tx/spring-tx.xsd" uri="tx.xsd"/>
  <uri name="http://www.springframework.org/schema/p" uri="p.xsd"/>
  <system systemId="http://www.springframework.org/schema/p/spring-p.xsd" uri="p.xsd"/>
  <system systemId="https://www.springframework.org/schema/p/spring-p.xsd" uri="p.xsd"/>
  <uri name="http://www.springframework.org/schema/c" uri="c.xsd"/>
  <system systemId="http://www.springframework.org/schema/c/spring-c.xsd" uri="c.xsd"/>
  <system systemId="https://www.springframework.org/schema/c/spring-c.xsd" uri="c.xsd"/>
  <uri name="urn:beanwire:options" uri="o.xsd"/>
</catalog>
