/** An HDFS inside this JVM, and what is measured on it. */
package io.hadooplrc.benchmarks.hdfs;
