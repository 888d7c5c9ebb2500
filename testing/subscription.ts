import { Subject } from 'rxjs';

/** Subscribes, and keeps what comes out. */
export function record(observable) {
  const seen = { panes: [], values: [], errors: [], isComplete: false, subscription: undefined };
  seen.subscription = observable.subscribe({
    next(pane) {
      seen.panes.push(pane);
      seen.values.push(pane.value);
    },
    error: (error) => seen.errors.push(error),
    complete: () => (seen.isComplete = true),
  });
  return seen;
}

/** A subject that feeds the operators, with what comes out of them. */
export function piped(...operators) {
  const source = new Subject();
  return Object.assign(record(source.pipe(...operators)), { source });
}

/** A host whose clock and timers the test moves apart from each other, as real hosts do. */
export function fakeHost(time = 0) {
  const timers = new Set();
  const host = {
    time,
    reads: 0,
    delays: [],
    mostTimers: 0,
    timers,
    now() {
      host.reads++;
      return host.time;
    },
    schedule(work, delay) {
      const timer = { work, left: delay };
      timers.add(timer);
      host.delays.push(delay);
      host.mostTimers = Math.max(host.mostTimers, timers.size);
      return { unsubscribe: () => timers.delete(timer) };
    },
    /** Runs the pending timer now, whether or not it is due. */
    wake() {
      for (const timer of [...timers]) {
        timers.delete(timer);
        timer.work();
      }
    },
    /** Lets time pass. Timers count the time that passes, not what the clock shows. */
    pass(duration) {
      for (let timer; (timer = [...timers][0]) && timer.left <= duration;) {
        duration -= timer.left;
        host.time += timer.left;
        host.wake();
      }
      host.time += duration;
      for (const timer of timers) timer.left -= duration;
    },
  };
  return host;
}
