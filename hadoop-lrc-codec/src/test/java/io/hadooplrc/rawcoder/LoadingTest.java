package io.hadooplrc.rawcoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hadooplrc.catalog.Catalog;
import io.hadooplrc.kernel.Kernel;
import io.hadooplrc.kernel.Kernels;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.SimpleLayout;
import org.apache.log4j.WriterAppender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens when the jar first loads, on machines good and bad. */
class LoadingTest {
  private static final ErasureCoderOptions LRC_10_5 = new ErasureCoderOptions(10, 5);
  private static final int ELF_MACHINE_OFFSET = 18;

  private final boolean nativeRunsHere = Kernels.active().isNative();
  private final Properties properties = (Properties) System.getProperties().clone();
  private final IsolatedJar jar = new IsolatedJar();
  private final Logger logger = Logger.getLogger(DefaultKernel.class);
  private final StringWriter log = new StringWriter();

  @TempDir Path temp;
  @TempDir Path files;

  @BeforeEach
  void watchLogAndTempFolder() {
    logger.setLevel(Level.INFO);
    logger.addAppender(new WriterAppender(new SimpleLayout(), log));
    System.setProperty("hadooplrc.native.tmpdir", temp.toString());
  }

  @AfterEach
  void nothingIsLeftInTheTempFolder() throws IOException {
    System.setProperties(properties);
    logger.removeAllAppenders();
    jar.close();
    assertThat(temp).isEmptyDirectory();
  }

  @Test
  void constructingTheFactoriesLoadsNothingElse() throws Exception {
    assertThat(jar.factory(NativeLrcCoderFactory.class).getCoderName()).isEqualTo("lrc_native");
    assertThat(jar.factory(JavaLrcCoderFactory.class).getCodecName()).isEqualTo("lrc");

    assertThat(jar.loadedClasses)
        .containsOnly("NativeLrcCoderFactory", "JavaLrcCoderFactory", "LrcCoderFactory");
  }

  @Test
  void theJavaCoderLoadsNoNativeCode() throws Exception {
    assertCodes(jar.factory(JavaLrcCoderFactory.class));

    assertThat(jar.loadedClasses).contains("JavaKernel").doesNotContain("NativeLibrary");
  }

  @Test
  void ciHasANativeKernel() {
    assumeTrue("true".equals(System.getenv("CI")));

    assertThat(Kernels.fallbackReason()).isEmpty();
  }

  @Test
  void twoClassLoadersEachLoadTheLibrary() throws Exception {
    assumeTrue(nativeRunsHere);
    try (IsolatedJar other = new IsolatedJar()) {
      assertCodes(jar.factory(NativeLrcCoderFactory.class));
      assertCodes(other.factory(NativeLrcCoderFactory.class));

      assertThat(List.of(jar.kernelName(), other.kernelName())).containsOnly(Kernels.activeName());
    }
    assertThat(log.toString()).isEmpty();
  }

  @Test
  void eachKernelCanBeForced() throws Exception {
    for (Kernel kernel : Kernels.available()) {
      System.setProperty("hadooplrc.kernel", kernel.name());
      try (IsolatedJar forced = new IsolatedJar()) {
        assertCodes(forced.factory(NativeLrcCoderFactory.class));
        assertThat(forced.kernelName()).isEqualTo(kernel.name());
      }
    }
    assertThat(log.toString()).isEmpty();
  }

  @Test
  void anUnknownKernelName() throws Exception {
    assumeTrue(nativeRunsHere);
    System.setProperty("hadooplrc.kernel", "mmx");

    assertFallsBackSaying("-Dhadooplrc.kernel=mmx", Kernels.activeName());
  }

  @Test
  void aJarBuiltWithNoCCompiler() throws Exception {
    jar.library = built -> null;

    assertFallsBackSaying("no native kernel", "C compiler");
  }

  @Test
  void anUnknownPlatform() throws Exception {
    System.setProperty("os.arch", "riscv128");

    assertFallsBackSaying("no native kernel for", "riscv128");
  }

  @Test
  void aLibraryThatTheSystemRejects() throws Exception {
    assumeTrue(nativeRunsHere);
    String architecture = System.getProperty("os.arch").replace("amd64", "x86_64");
    byte[] library;
    try (InputStream in =
        Kernels.class.getResourceAsStream("libhadooplrc-linux-" + architecture + ".so")) {
      library = in.readAllBytes();
    }
    library[ELF_MACHINE_OFFSET] = 0;
    URL foreign = Files.write(files.resolve("foreign.so"), library).toUri().toURL();
    jar.library = built -> foreign;

    assertFallsBackSaying("UnsatisfiedLinkError", temp.toString());
  }

  @Test
  void aMissingTempFolder() throws Exception {
    assumeTrue(nativeRunsHere);
    System.setProperty("hadooplrc.native.tmpdir", temp.resolve("absent").toString());

    assertFallsBackSaying("absent", "-Dhadooplrc.native.tmpdir");
  }

  /** A test cannot mount a file system, so it borrows a noexec tmpfs if the machine has one. */
  @Test
  void aNoexecTempFolder() throws Exception {
    assumeTrue(nativeRunsHere);
    Optional<Path> mount =
        Files.readAllLines(Path.of("/proc/mounts")).stream()
            .map(line -> line.split(" "))
            .filter(fields -> fields[2].equals("tmpfs") && fields[3].contains("noexec"))
            .map(fields -> Path.of(fields[1]))
            .filter(path -> path.endsWith("shm") || path.endsWith("tmp"))
            .filter(Files::isWritable)
            .findFirst();
    assumeTrue(mount.isPresent(), "no temp folder here is mounted noexec");
    Path folder = Files.createTempDirectory(mount.get(), "noexec");
    System.setProperty("hadooplrc.native.tmpdir", folder.toString());
    try {
      assertFallsBackSaying("UnsatisfiedLinkError", "not mounted noexec");
    } finally {
      Files.delete(folder);
    }
  }

  @Test
  void theGateSeesTheCodersOfBothFactories() throws Exception {
    Path service = Files.writeString(files.resolve("gate"), ClosedGate.class.getName());
    jar.gateServices = List.of(service.toUri().toURL());

    for (RawErasureCoderFactory factory :
        List.of(jar.factory(NativeLrcCoderFactory.class), jar.factory(JavaLrcCoderFactory.class))) {
      assertThatIOException()
          .isThrownBy(() -> factory.createEncoder(LRC_10_5).preferDirectBuffer())
          .withMessage("closed");
      assertThatIOException()
          .isThrownBy(
              () -> factory.createDecoder(LRC_10_5).decode(new byte[0][], null, new byte[0][]))
          .withMessage("closed");
    }
  }

  private void assertFallsBackSaying(String... words) throws Exception {
    assertCodes(jar.factory(NativeLrcCoderFactory.class));
    assertCodes(jar.factory(NativeLrcCoderFactory.class));

    assertThat(jar.kernelName()).isEqualTo("java");
    assertThat(log.toString()).hasLineCount(1).startsWith("WARN").contains(words);
  }

  private static void assertCodes(RawErasureCoderFactory factory) throws IOException {
    Stripe stripe = new Stripe(Catalog.code(10, 5), 1000, new Random(4));
    byte[][] parity = new byte[5][1000];
    byte[][] rebuilt = new byte[2][1000];

    factory.createEncoder(LRC_10_5).encode(stripe.data(), parity);
    factory.createDecoder(LRC_10_5).decode(stripe.without(0, 1), new int[] {0, 1}, rebuilt);

    assertThat(parity).isDeepEqualTo(stripe.parity());
    assertThat(rebuilt).isDeepEqualTo(stripe.cells(0, 1));
  }

  /** Refuses every coder. */
  public static final class ClosedGate implements CoderGate {
    @Override
    public RawErasureEncoder admit(RawErasureEncoder encoder, ErasureCoderOptions options) {
      return new RefusingEncoder(options, "closed");
    }

    @Override
    public RawErasureDecoder admit(RawErasureDecoder decoder, ErasureCoderOptions options) {
      return new RefusingDecoder(options, "closed");
    }
  }
}
