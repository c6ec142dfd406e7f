/**
 * Multiplies buffers by a matrix over GF(256). A {@link io.hadooplrc.kernel.Transform} compiles the
 * matrix into short programs, and a {@link io.hadooplrc.kernel.Kernel} runs them, in native vector
 * code or in Java. Every kernel gives the same bytes.
 */
@Internal
package io.hadooplrc.kernel;

import io.hadooplrc.Internal;
