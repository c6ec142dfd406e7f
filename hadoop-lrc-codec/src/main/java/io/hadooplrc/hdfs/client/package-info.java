/** Hooks for reading and writing LRC files. */
@Internal
package io.hadooplrc.hdfs.client;

import io.hadooplrc.Internal;
