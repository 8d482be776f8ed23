// Written by 'beanwire compile', format 1. Do not edit it: run that command again.
/* eslint-disable */
// @ts-nocheck
import * as beanwire from 'beanwire/compiled';

const wiring = beanwire.defineWiring({
  format: 1,
  features: [beanwire.types],
  imports: [
    () => import("./mailer.js"),
  ],
  data: '{"path":"wiring.js","classpath":["."],"sources":["beans.xml"],"beanFiles":[{"path":"beans.xml","xml":{"names":[["beans","http://www.springframework.org/schema/beans"],["context:property-placeholder","http://www.springframework.org/schema/context"],["location",""],["import","http://www.springframework.org/schema/beans"],["resource",""],["profile",""],["bean","http://www.springframework.org/schema/beans"],["id",""],["class",""],["c:host","http://www.springframework.org/schema/c"],["p:port","http://www.springframework.org/schema/p"],["p:footer-ref","http://www.springframework.org/schema/p"]],"strings":["mail.properties","texts.properties","live","mailer","./mailer.js#Mailer","${mail.host}","${mail.port}","footer"],"nodes":[0,75,0,0,228,483,491,1,12,1,231,58,58,58,2,0,30,40,55,3,12,1,292,37,37,37,4,1,8,18,34,0,44,1,332,22,142,150,5,2,7,16,20,6,32,5,27,112,112,112,7,3,6,10,16,8,4,18,25,43,9,5,45,53,65,10,6,67,75,87,11,7,89,103,109],"lineLengths":[109,120,61,40,25,117,11,9,0],"prefixes":[[0,"","http://www.springframework.org/schema/beans"],[0,"c","http://www.springframework.org/schema/c"],[0,"p","http://www.springframework.org/schema/p"],[0,"context","http://www.springframework.org/schema/context"]],"damaged":[],"typedPlaceholders":[],"schemaPlaceholders":[]}},{"path":"texts.properties","properties":{"entries":[["footer.(class)","java.lang.String",0,14,15,31],["footer.$0","Regards",32,41,42,49]],"lineLengths":[32,18,0]}}],"packages":[],"embedded":[["mail.properties","mail.host=live.example\\nmail.port=25\\n"]],"external":[],"modules":[{"path":"mailer.js","functions":[{"exported":"Mailer","name":"Mailer","parameters":["host"]}]}],"resolutions":[[".","./mailer.js",0]],"searches":[],"types":{"root":".","index":{"version":2,"modules":{"mailer.js":{"hash":"","classes":"annotated","declarations":{"Mailer":{"kind":"class","parameters":[{"name":"host","type":"string"}],"fields":{"port":{"type":{"anyOf":["undefined","number"]}},"host":{"type":"string","inferred":true},"footer":{"type":"string","inferred":true}},"exportedAs":"Mailer"}},"outputs":{}}},"packages":{}}}}',
});

const load = (options) => beanwire.loadWiring(wiring, options);

export { wiring as default, load };
