/**
 * Hooks that make the NameNode judge LRC block groups by rank instead of by count. Most run under
 * the namesystem lock, so they do no I/O and ask only precomputed tables.
 */
@Internal
package io.hadooplrc.hdfs.namenode;

import io.hadooplrc.Internal;
