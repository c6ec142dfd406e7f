/** The papers' constructions. Each returns a {@link io.hadooplrc.code.LinearCode}. */
package io.hadooplrc.construction;
