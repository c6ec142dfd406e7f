package io.hadooplrc.kit;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps a port from the tests in the JVM next door. While a server's connection lasts, and for a
 * minute after the server has closed it, the kernel gives its port only to a server that asks for
 * it by number.
 */
public final class Ports {
  private static final List<Socket> HELD = new ArrayList<>();

  private Ports() {}

  /** A port for a server to start and restart on, for as long as this JVM runs. */
  public static synchronized int reserve() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      HELD.add(new Socket(server.getInetAddress(), server.getLocalPort()));
      HELD.add(server.accept());
      return server.getLocalPort();
    }
  }

  /** So that the clients of a server that has stopped are refused, and reach no stranger. */
  public static void keepClosed(InetSocketAddress address) throws IOException {
    try (ServerSocket server = new ServerSocket(address.getPort(), 50, address.getAddress());
        Socket client = new Socket()) {
      client.connect(server.getLocalSocketAddress());
      server.accept().close();
    } catch (BindException notFree) {
      // It is still bound, or was taken in this instant.
    }
  }
}
