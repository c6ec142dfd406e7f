package io.hadooplrc.rawcoder;

import io.hadooplrc.kernel.Kernel;
import io.hadooplrc.kernel.Kernels;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The kernel of {@code lrc_native}. If that is the Java kernel, the log says why, once. */
final class DefaultKernel {
  static final Kernel INSTANCE = announce();

  private DefaultKernel() {}

  private static Kernel announce() {
    Logger log = LoggerFactory.getLogger(DefaultKernel.class);
    Optional<String> reason = Kernels.fallbackReason();
    if (reason.isPresent()) {
      log.warn("LRC runs on the Java kernel, slower but with the same bytes: {}.", reason.get());
    } else {
      log.debug("LRC runs on the {} kernel.", Kernels.activeName());
    }
    return Kernels.active();
  }
}
