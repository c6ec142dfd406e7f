/** Inserts calls to static hook methods into loaded classes. It knows nothing of LRCs. */
@Internal
package io.hadooplrc.hdfs.weave;

import io.hadooplrc.Internal;
