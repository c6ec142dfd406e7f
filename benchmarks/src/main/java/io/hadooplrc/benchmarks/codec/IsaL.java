package io.hadooplrc.benchmarks.codec;

import com.sun.jna.Function;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;

/**
 * Intel's ISA-L, held to the instruction set of one of our kernels. It is called bare, with its
 * tables and pointers made beforehand, so it is spared the checks that a Hadoop coder makes.
 */
final class IsaL {
  private static final int TABLE_BYTES_PER_ENTRY = 32;

  private final NativeLibrary library;
  private final String encodeFunction;
  private final String tablesFunction;

  IsaL(String path, String kernel) {
    library = NativeLibrary.getInstance(path);
    if (kernel.equals("avx2")) {
      encodeFunction = "ec_encode_data_avx2";
      // Since 2.31, ec_init_tables makes GFNI tables on a CPU that has it.
      tablesFunction = has("ec_init_tables_base") ? "ec_init_tables_base" : "ec_init_tables";
    } else if (kernel.equals("avx512-gfni") && has("ec_encode_data_avx512_gfni")) {
      encodeFunction = "ec_encode_data_avx512_gfni";
      tablesFunction = "ec_init_tables_gfni";
    } else {
      encodeFunction = "ec_encode_data";
      tablesFunction = "ec_init_tables";
    }
    // This binds a static method, so a JVM can time only one instruction set.
    String target = encodeFunction;
    FunctionMapper mapper = (ignored, method) -> target;
    Native.register(
        IsaL.class,
        NativeLibrary.getInstance(path, Map.of(Library.OPTION_FUNCTION_MAPPER, mapper)));
  }

  String describe() {
    String version =
        has("isal_get_version_str")
            ? library.getFunction("isal_get_version_str").invokeString(new Object[0], false)
            : "of unknown version";
    return "ISA-L " + version + ", `" + encodeFunction + "`";
  }

  /** The rows of Hadoop's RS-6-3 that make its first {@code count} parities. */
  int[][] reedSolomonRows(int count) {
    byte[] generator = new byte[9 * 6];
    library.getFunction("gf_gen_cauchy1_matrix").invokeVoid(new Object[] {generator, 9, 6});
    int[][] rows = new int[count][6];
    for (int entry = 0; entry < count * 6; entry++) {
      rows[entry / 6][entry % 6] = generator[6 * 6 + entry] & 0xff;
    }
    return rows;
  }

  Side multiplying(int[][] rows, List<ByteBuffer> inputs, List<ByteBuffer> outputs) {
    int columns = inputs.size();
    byte[] entries = new byte[rows.length * columns];
    for (int entry = 0; entry < entries.length; entry++) {
      entries[entry] = (byte) rows[entry / columns][entry % columns];
    }
    ByteBuffer tables = ByteBuffer.allocateDirect(entries.length * TABLE_BYTES_PER_ENTRY);
    Function makeTables = library.getFunction(tablesFunction);
    makeTables.invokeVoid(new Object[] {columns, rows.length, entries, tables});
    ByteBuffer from = pointersTo(inputs);
    ByteBuffer to = pointersTo(outputs);
    int length = inputs.get(0).capacity();
    long tablesAt = Memcpy.addressOf(tables);
    long fromAt = Memcpy.addressOf(from);
    long toAt = Memcpy.addressOf(to);
    List<ByteBuffer> keptAlive = List.of(tables, from, to);
    return () -> {
      try {
        encode(length, columns, rows.length, tablesAt, fromAt, toAt);
      } finally {
        Reference.reachabilityFence(keptAlive);
      }
    };
  }

  private static ByteBuffer pointersTo(List<ByteBuffer> cells) {
    ByteBuffer pointers =
        ByteBuffer.allocateDirect(cells.size() * Long.BYTES).order(ByteOrder.nativeOrder());
    cells.forEach(cell -> pointers.putLong(Memcpy.addressOf(cell)));
    return pointers;
  }

  private boolean has(String function) {
    try {
      library.getFunction(function);
      return true;
    } catch (UnsatisfiedLinkError absent) {
      return false;
    }
  }

  private static native void encode(
      int length, int columns, int rows, long tables, long inputs, long outputs);
}
