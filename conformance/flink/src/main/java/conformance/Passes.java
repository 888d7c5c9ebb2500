package conformance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.InputStreamReader;

/** Runs one pass of {@link Benchmark} for each line of input, so that Flink can take turns with other contenders. */
public final class Passes {
  public static void main(String[] args) throws Exception {
    JsonNode workload = new ObjectMapper().readTree(args[0]);
    Event[] events = Benchmark.generate(workload.get("events").asInt(), workload.get("keys").asInt());
    var turns = new BufferedReader(new InputStreamReader(System.in));
    while (turns.readLine() != null) {
      long rate = Benchmark.eventsPerSecond(workload, events);
      System.out.printf(
          "{\"eventsPerSecond\":%d,\"panes\":%d,\"total\":%d}%n", rate, Benchmark.panes, Benchmark.total);
    }
    System.exit(0);
  }
}
