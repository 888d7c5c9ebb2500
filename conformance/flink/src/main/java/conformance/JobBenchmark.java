package conformance;

import com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** One pass of {@link Benchmark}, for a pattern or a join. Its results count as panes. */
final class JobBenchmark {
  static long eventsPerSecond(JsonNode workload, Event[] events) throws Exception {
    Benchmark.panes = 0;
    Benchmark.total = 0;
    Job.sink = (outcome, elements) -> {
      Benchmark.panes++;
      for (Event event : elements) Benchmark.total += event.value;
    };
    Job job = Job.open(workload);
    try (var harness = job.harness()) {
      long newest = 0;
      long started = System.nanoTime();
      for (Event event : events) {
        job.element().take(new StreamRecord<>(event, event.at));
        newest = Math.max(newest, event.at);
        if (event.id % 1000 == 999) job.watermark().take(new Watermark(newest - Benchmark.MAX_DELAY - 1));
      }
      job.watermark().take(Watermark.MAX_WATERMARK);
      return Math.round(events.length * 1e9 / (System.nanoTime() - started));
    }
  }
}
