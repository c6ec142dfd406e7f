package io.hadooplrc.hdfs.weave;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Checks that every Hadoop field and method the hooks use exists. The JVM would find out only when
 * the line runs, which may be in the middle of a repair.
 */
final class LinkCheck {
  private static final int CLASS_TAG = 7;
  private static final int FIELD_TAG = 9;
  private static final int INTERFACE_METHOD_TAG = 11;

  private final ClassLoader loader;
  private final ClassFiles files;
  private final Set<String> visited = new HashSet<>();

  LinkCheck(ClassLoader loader, ClassFiles files) {
    this.loader = loader;
    this.files = files;
  }

  /** Checks one of our classes and those of ours that it reaches. */
  void check(String className) throws ClassNotFoundException {
    if (!visited.add(className)) {
      return;
    }
    ClassReader reader = new ClassReader(files.bytes(className));
    char[] text = new char[reader.getMaxStringLength()];
    for (int item = 1; item < reader.getItemCount(); item++) {
      int offset = reader.getItem(item);
      int tag = offset == 0 ? 0 : reader.readByte(offset - 1);
      if (tag == CLASS_TAG && isOurs(reader.readUTF8(offset, text))) {
        check(reader.readUTF8(offset, text));
      } else if (tag >= FIELD_TAG && tag <= INTERFACE_METHOD_TAG) {
        int nameAndType = reader.getItem(reader.readUnsignedShort(offset + 2));
        String name = reader.readUTF8(nameAndType, text);
        require(
            reader.readClass(offset, text), name + " " + reader.readUTF8(nameAndType + 2, text));
      }
    }
    checkOverrides(className, reader.getSuperName());
    // Private members are looked up by static initializers.
    Class.forName(className.replace('/', '.'), true, loader);
  }

  /** An override of a method that Hadoop no longer has would silently never run. */
  private void checkOverrides(String className, String superName) {
    for (Map.Entry<String, Integer> member : files.members(className).entrySet()) {
      boolean isMethod = member.getKey().contains("(") && !member.getKey().startsWith("<");
      if (isMethod && (member.getValue() & (Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC)) == 0) {
        require(superName, member.getKey());
      }
    }
  }

  private static boolean isOurs(String className) {
    return className.startsWith("io/hadooplrc/hdfs/")
        || (className.startsWith("org/apache/hadoop/") && className.contains("/Lrc"));
  }

  private void require(String owner, String member) {
    if (owner.startsWith("org/apache/hadoop/") && !isOurs(owner) && !has(owner, member)) {
      throw new MismatchException(owner.replace('/', '.') + " has no member " + member);
    }
  }

  private boolean has(String owner, String member) {
    if (owner.startsWith("java/")) {
      return hasInJdk(owner, member);
    }
    Integer access = files.members(owner).get(member);
    if (access != null || member.startsWith("<")) {
      return access != null && !Modifier.isPrivate(access);
    }
    ClassReader reader = new ClassReader(files.bytes(owner));
    if (has(reader.getSuperName(), member)) {
      return true;
    }
    for (String parent : reader.getInterfaces()) {
      if (has(parent, member)) {
        return true;
      }
    }
    return false;
  }

  /** By reflection, because a future JDK's class files may be too new to parse. */
  private boolean hasInJdk(String owner, String member) {
    try {
      for (Method method : Class.forName(owner.replace('/', '.'), false, loader).getMethods()) {
        if (member.equals(method.getName() + " " + Type.getMethodDescriptor(method))) {
          return true;
        }
      }
      return false;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
