package io.hadooplrc.hdfs.weave;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** One hook method and the place where it goes. */
final class Hook {
  enum Kind {
    BEFORE,
    AFTER,
    INSTEAD
  }

  final Kind kind;
  final Method body;
  final @Nullable Method condition;
  private final String method;
  private final String call;

  private Hook(Kind kind, Method body, String method, String call, @Nullable Method condition) {
    this.kind = kind;
    this.body = body;
    this.method = method;
    this.call = call;
    this.condition = condition;
  }

  static List<Hook> declaredBy(Class<?> hookClass) {
    Map<String, Method> methods = new TreeMap<>();
    for (Method method : hookClass.getDeclaredMethods()) {
      methods.put(method.getName(), method);
    }
    List<Hook> hooks = new ArrayList<>();
    for (Method body : methods.values()) {
      Before before = body.getAnnotation(Before.class);
      if (before != null) {
        hooks.add(new Hook(Kind.BEFORE, body, before.value(), before.call(), null));
      }
      After after = body.getAnnotation(After.class);
      if (after != null) {
        hooks.add(new Hook(Kind.AFTER, body, after.value(), after.call(), null));
      }
      Instead instead = body.getAnnotation(Instead.class);
      if (instead != null) {
        Method condition = methods.get(instead.when());
        hooks.add(new Hook(Kind.INSTEAD, body, instead.value(), instead.call(), condition));
      }
    }
    return hooks;
  }

  boolean belongsIn(String name, String descriptor) {
    return method.equals(name)
        || method.equals(name + "/" + Type.getArgumentCount(descriptor))
        || (method.contains("(") && (name + descriptor).startsWith(method));
  }

  /** The empty name stands for the method as a whole. */
  boolean isAt(Kind kind, String calledMethod) {
    return this.kind == kind && call.equals(calledMethod);
  }

  String place() {
    return call.isEmpty() ? "method " + method : "call to " + call + " in method " + method;
  }
}
