import type { Evictor, TimestampedElement } from 'rxjs-event-time';
import type { Report } from './reports.js';

/** Keeps each place's strongest report. A `filter` could not: the stronger one may be yet to arrive. */
export const strongestPerPlace: Evictor<Report> = {
  evictBefore(elements) {
    const strongest = new Map<string, TimestampedElement<Report>>();
    for (const element of elements) {
      const { place, magnitude } = element.value;
      if (magnitude > (strongest.get(place)?.value.magnitude ?? -Infinity)) strongest.set(place, element);
    }
    return elements.filter((element) => strongest.get(element.value.place) === element);
  },
};
