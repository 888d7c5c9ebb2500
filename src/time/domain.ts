/** The two clocks: the watermark, and the host's own. */
export type TimeDomain = 'event' | 'processing';
