package io.hadooplrc.hdfs.weave;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Reads class files from a loader without loading the classes, which is much quicker. */
final class ClassFiles {
  private final ClassLoader loader;
  private final Map<String, byte[]> files = new HashMap<>();
  private final Map<String, Map<String, Integer>> members = new HashMap<>();

  ClassFiles(ClassLoader loader) {
    this.loader = loader;
  }

  byte[] bytes(String internalName) {
    byte[] known = files.get(internalName);
    if (known != null) {
      return known;
    }
    try (InputStream in = loader.getResourceAsStream(internalName + ".class")) {
      if (in == null) {
        throw new MismatchException("class " + internalName.replace('/', '.') + " is missing");
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      byte[] buffer = new byte[16384];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        out.write(buffer, 0, count);
      }
      byte[] file = out.toByteArray();
      files.put(internalName, file);
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The access flags of each field and method that a class declares, by "name descriptor". */
  Map<String, Integer> members(String internalName) {
    Map<String, Integer> known = members.get(internalName);
    if (known != null) {
      return known;
    }
    Map<String, Integer> found = new HashMap<>();
    ClassVisitor collector =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access, String name, String descriptor, String signature, Object value) {
            found.put(name + " " + descriptor, access);
            return null;
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            found.put(name + " " + descriptor, access);
            return null;
          }
        };
    new ClassReader(bytes(internalName)).accept(collector, ClassReader.SKIP_CODE);
    members.put(internalName, found);
    return found;
  }
}
