package io.hadooplrc.upstream;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.apache.hadoop.io.erasurecode.ECSchema;

/** Hadoop's tests enable their policy without adding it, so here it passes for a built-in one. */
final class BuiltInLrc {
  static final ErasureCodingPolicy POLICY =
      register(new ErasureCodingPolicy(new ECSchema("lrc", 6, 4), 256 * 1024, (byte) 6));

  private BuiltInLrc() {}

  private static ErasureCodingPolicy register(ErasureCodingPolicy policy) {
    List<ErasureCodingPolicy> view = SystemErasureCodingPolicies.getPolicies();
    List<ErasureCodingPolicy> all = new ArrayList<>(view);
    all.add(policy);
    try {
      FieldUtils.writeField(view, "list", all, true);
      FieldUtils.writeField(view, "c", all, true);
      index("SYSTEM_POLICIES_BY_NAME").put(policy.getName(), policy);
      index("SYSTEM_POLICIES_BY_ID").put(policy.getId(), policy);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
    return policy;
  }

  @SuppressWarnings("unchecked")
  private static Map<Object, Object> index(String field) throws IllegalAccessException {
    return (Map<Object, Object>)
        FieldUtils.readStaticField(SystemErasureCodingPolicies.class, field, true);
  }
}
