/** Hooks for repair, block checksums and lease recovery on DataNodes. */
@Internal
package io.hadooplrc.hdfs.datanode;

import io.hadooplrc.Internal;
