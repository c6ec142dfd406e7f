package io.hadooplrc.rawcoder;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;

/** A second copy of our classes, which chooses its kernel afresh, beside the tests' own Hadoop. */
final class IsolatedJar extends URLClassLoader {
  final List<String> loadedClasses = new ArrayList<>();

  /** Takes the native library that the jar has, or null, and gives the one it should seem to. */
  UnaryOperator<URL> library = UnaryOperator.identity();

  List<URL> gateServices = List.of();

  IsolatedJar() {
    super(
        new URL[] {locationOf(LrcCoders.class), locationOf(IsolatedJar.class)},
        IsolatedJar.class.getClassLoader());
  }

  RawErasureCoderFactory factory(Class<? extends RawErasureCoderFactory> type)
      throws ReflectiveOperationException {
    return (RawErasureCoderFactory) loadClass(type.getName()).getConstructor().newInstance();
  }

  String kernelName() throws ReflectiveOperationException {
    return (String) loadClass("io.hadooplrc.kernel.Kernels").getMethod("activeName").invoke(null);
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith("io.hadooplrc.") && !name.matches(".*\\.Lrc..coderBridge")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded == null) {
      loadedClasses.add(name.substring(name.lastIndexOf('.') + 1));
      return findClass(name);
    }
    return loaded;
  }

  @Override
  public URL getResource(String name) {
    return name.endsWith(".so") ? library.apply(super.getResource(name)) : super.getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return name.endsWith(CoderGate.class.getName())
        ? Collections.enumeration(gateServices)
        : super.getResources(name);
  }

  private static URL locationOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }
}
