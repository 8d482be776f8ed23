<beans xmlns="http://www.springframework.org/schema/beans" xmlns:util="https://www.springframework.org/schema/util"
       xmlns:mail="http://mail.example/schema">
  <util:list id="names"/>
  <mail:server id="smtp"/>
  <mvc:annotation-driven xmlns:mvc="http://www.springframework.org/schema/mvc"/>
</beans>
