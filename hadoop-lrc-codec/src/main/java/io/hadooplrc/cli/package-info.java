/** The command line. Its commands and flags are promised; its classes are not. */
@Internal
package io.hadooplrc.cli;

import io.hadooplrc.Internal;
