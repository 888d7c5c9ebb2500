// A user's program whose trigger throws, deep in the engine. It prints the stack trace.
import { of } from 'rxjs';
import { defineTrigger, session, windowByEventTime, withTrigger } from 'rxjs-event-time';

const faulty = defineTrigger({
  initial: null,
  onElement() {
    throw new Error('A mistake in a trigger');
  },
  onMerge: () => ({}),
});

of(1)
  .pipe(windowByEventTime({ window: session(10), timestamp: (n) => n }), withTrigger(faulty))
  .subscribe({ error: (error: Error) => console.log(error.stack) });
