/** A linear code: its rank, distance, locality and bounds, and repair as a pure function. */
package io.hadooplrc.code;
