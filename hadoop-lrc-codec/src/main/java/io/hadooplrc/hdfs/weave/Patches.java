package io.hadooplrc.hdfs.weave;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a class of hooks for one Hadoop class. Hooks are public static methods marked {@link
 * Before}, {@link After} or {@link Instead}. Each names a method as {@code name}, or as {@code
 * name/3} for the overload with three parameters, or by the start of its descriptor. A parameter
 * whose type cannot be named outside Hadoop's package is declared as {@code Object}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Patches {
  /** The binary name of the patched class. */
  String value();
}
