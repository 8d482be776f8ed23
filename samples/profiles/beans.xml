<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:p="http://www.springframework.org/schema/p">

  <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource"
        p:basename="i18n/messages" p:fallbackToSystemLocale="false"/>

  <bean id="reminders" class="./reminders.js#Reminders" c:outbox-ref="outbox"
        p:locale="${reminders.locale:en}" p:graceDays="#{${reminders.grace-weeks} * 7}"/>

  <!-- Each profile has its own files and its own outbox. Variables win over the files. -->
  <beans profile="!live">
    <context:property-placeholder location="config/base.properties"/>
    <bean id="outbox" class="./outboxes.js#ConsoleOutbox"/>
  </beans>

  <beans profile="live">
    <context:property-placeholder location="config/base.properties, config/live.yml"/>
    <bean id="outbox" class="./outboxes.js#SpoolOutbox" p:file="${outbox.file}" p:sender="${outbox.sender}"/>
  </beans>
</beans>
