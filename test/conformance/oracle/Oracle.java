import java.io.File;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.support.PropertiesBeanDefinitionReader;
import org.springframework.beans.factory.xml.XmlBeanDefinitionReader;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.support.EncodedResource;

/** Runs each case on Spring and writes what it saw beside the case. The twin of observe.js. */
public class Oracle {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      Map<String, Object> seen = observe(file);
      Files.writeString(Path.of(file.replaceAll("\\.\\w+$", ".json")), layOut(seen));
    }
  }

  static List<String> directives(String file, String name) throws Exception {
    String text = Files.readString(Path.of(file), StandardCharsets.ISO_8859_1);
    Matcher match = Pattern.compile("(?m)^[ \\t]*(?:<!--|#)?[ \\t]*@" + name + " (.*?)(?: *-->)?\\r?$").matcher(text);
    List<String> found = new ArrayList<>();
    while (match.find()) found.add(match.group(1).trim());
    return found;
  }

  static Map<String, Object> observe(String file) throws Exception {
    fx.Log.lines.clear();
    Map<String, Object> seen = new LinkedHashMap<>();
    GenericApplicationContext context = new GenericApplicationContext();
    Map<String, Object> given = new HashMap<>();
    for (String pair : directives(file, "set")) given.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("given", given));
    for (String profile : directives(file, "profile")) context.getEnvironment().addActiveProfile(profile);
    boolean xml = file.endsWith(".xml");
    try {
      FileSystemResource resource = new FileSystemResource(new File(file).getAbsoluteFile());
      if (xml) new XmlBeanDefinitionReader(context).loadBeanDefinitions(resource);
      else new PropertiesBeanDefinitionReader(context).loadBeanDefinitions(new EncodedResource(resource, "UTF-8"));
      context.refresh();
      fx.Log.add("-- refreshed");
      String[] names = context.getBeanDefinitionNames();
      if (!xml) Arrays.sort(names);
      Map<Object, Integer> ids = new IdentityHashMap<>();
      Map<String, Object> beans = new LinkedHashMap<>();
      for (String name : names) {
        if (name.startsWith("org.springframework.") || name.startsWith("scopedTarget.")) continue;
        if (context.getBeanDefinition(name).isAbstract()) { beans.put(name, "abstract"); continue; }
        Map<String, Object> entry = new LinkedHashMap<>();
        Object bean = context.getBean(name);
        if (!Objects.equals(ids(bean), ids(context.getBean(name)))) entry.put("fresh", true);
        if (context.getAliases(name).length > 0) entry.put("aliases", new ArrayList<>(new TreeSet<>(List.of(context.getAliases(name)))));
        entry.put("value", dump(bean, ids));
        beans.put(name, entry);
      }
      for (String call : directives(file, "call")) fx.Log.add(call + " -> " + json(invoke(context, call, ids)));
      fx.Log.add("-- closing");
      context.close();
      seen.put("beans", beans);
    } catch (RuntimeException refusal) {
      Throwable cause = refusal;
      while (cause.getCause() != null) cause = cause.getCause();
      seen.put("refused", cause.getClass().getSimpleName());
      if (System.getenv("WHY") != null) System.err.println(file + ": " + cause);
    }
    seen.put("log", new ArrayList<>(fx.Log.lines));
    return seen;
  }

  /** Compares by value what JavaScript compares by value, and everything else by identity. */
  static Object ids(Object bean) {
    return bean == null || bean instanceof String || bean instanceof Number || bean instanceof Boolean ? bean : new Identity(bean);
  }

  record Identity(Object of) {
    public boolean equals(Object other) { return other instanceof Identity that && that.of == of; }
  }

  static Object invoke(GenericApplicationContext context, String call, Map<Object, Integer> ids) throws Exception {
    int dot = call.lastIndexOf('.');
    Object bean = context.getBean(call.substring(0, dot));
    try {
      return dump(bean.getClass().getMethod(call.substring(dot + 1)).invoke(bean), ids);
    } catch (InvocationTargetException thrown) {
      return Map.of("$threw", thrown.getCause().getMessage());
    }
  }

  static Object dump(Object value, Map<Object, Integer> ids) throws Exception {
    if (value == null || value instanceof String || value instanceof Number || value instanceof Boolean) return value;
    if (value instanceof Class<?> type) return Map.of("$class", type.getSimpleName());
    if (value instanceof Properties props) return Map.of("$props", new TreeMap<>(props));
    List<Object> items = new ArrayList<>();
    if (value instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) items.add(Arrays.asList(dump(entry.getKey(), ids), dump(entry.getValue(), ids)));
      return Map.of("$map", items);
    }
    if (value instanceof Collection<?> collection) {
      for (Object item : collection) items.add(dump(item, ids));
      return value instanceof Set ? Map.of("$set", items) : items;
    }
    if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) items.add(dump(Array.get(value, i), ids));
      return items;
    }
    if (AopUtils.isAopProxy(value) || value instanceof fx.Opaque || !value.getClass().getName().startsWith("fx.")) return "$opaque";
    if (ids.containsKey(value)) return Map.of("$ref", ids.get(value));
    ids.put(value, ids.size() + 1);
    Map<String, Object> fields = new TreeMap<>();
    fields.put("$id", ids.get(value));
    fields.put("$type", value.getClass().getSimpleName());
    Field[] declared = value.getClass().getFields();
    Arrays.sort(declared, Comparator.comparing(Field::getName));
    for (Field field : declared) {
      if (Modifier.isStatic(field.getModifiers())) continue;
      Object dumped = dump(field.get(value), ids);
      if (!BLANK.contains(json(dumped))) fields.put(field.getName(), dumped);
    }
    return fields;
  }

  static final Set<String> BLANK = Set.of("null", "0", "false", "[]", "{\"$set\":[]}", "{\"$map\":[]}", "{\"$props\":{}}");

  static String layOut(Map<String, Object> seen) {
    List<String> parts = new ArrayList<>();
    seen.forEach((key, value) -> {
      List<String> rows = new ArrayList<>();
      if (value instanceof Map<?, ?> map) map.forEach((name, bean) -> rows.add(json(name) + ": " + json(bean)));
      if (value instanceof List<?> list) list.forEach(line -> rows.add(json(line)));
      String ends = value instanceof Map ? "{}" : "[]";
      parts.add("  " + json(key) + ": " + (rows.isEmpty() ? json(value)
          : ends.charAt(0) + "\n    " + String.join(",\n    ", rows) + "\n  " + ends.charAt(1)));
    });
    return "{\n" + String.join(",\n", parts) + "\n}\n";
  }

  static String json(Object value) {
    StringJoiner out = value instanceof Map ? new StringJoiner(",", "{", "}") : new StringJoiner(",", "[", "]");
    if (value instanceof Map<?, ?> map) map.forEach((key, item) -> out.add(json(key) + ":" + json(item)));
    else if (value instanceof List<?> list) list.forEach(item -> out.add(json(item)));
    else if (value instanceof String text) return quote(text);
    else if (value instanceof Double || value instanceof Float) return value.toString().replaceAll("\\.0$", "");
    else return String.valueOf(value);
    return out.toString();
  }

  static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\r", "\\r")
        .replace("\t", "\\t").replace("\f", "\\f") + '"';
  }
}
