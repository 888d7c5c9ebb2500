// What happens in the world that the manual's samples watch. The guides quote these times.

export const START = Date.parse('2025-03-03T09:00:00Z');
const second = (seconds: number): number => START + seconds * 1000;

export const isOutage = (time: number): boolean => time >= second(20) && time < second(50);

const timesBetween = (from: number, to: number, step: number): number[] =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, index) => from + index * step);

/** In the order in which the server learns of them, which is up to 1.8 s after they happen. */
const asLog = <T extends { at: number }>(events: T[]) =>
  events
    .map((event, index) => ({ event, knownAt: event.at + ((index * 7) % 10) * 200 }))
    .sort((a, b) => a.knownAt - b.knownAt);

const requestsOf = (service: string, step: number) =>
  timesBetween(second(-280), second(180), step).map((at, index) => ({
    id: `${service}-${index}`,
    service,
    at,
    latency: 40 + ((index * 37) % 200),
  }));

export const requestLog = asLog([
  ...requestsOf('checkout', 100),
  ...requestsOf('search', 370).filter(({ at }) => at < second(70) || at >= second(100)),
]);

const tradesOf = (symbol: string, step: number) =>
  timesBetween(second(-3000), second(130), step).map((at, index) => ({
    symbol,
    at,
    price: 100 + ((index * 31) % 17),
    size: 1 + (index % 5),
  }));

/** BOLT has minutes with no trade, and the market closes at 09:02:10. */
export const tradeLog = asLog(
  [...tradesOf('ACME', 700), ...tradesOf('BOLT', 170_000)].map((trade, id) => ({ id, ...trade })),
);

const celsiusAt = (steps: [from: number, celsius: number][], at: number) =>
  steps.findLast(([from]) => at >= second(from))![1];

const readingsOf = (sensor: string, until: number, steps) =>
  timesBetween(second(-60), second(until), 500).map((at) => ({
    id: `${sensor}-${at}`,
    sensor,
    at,
    celsius: celsiusAt(steps, at),
  }));

/** The oven is hot through the outage. The kiln cools just before it would alarm, heats again, and its sensor dies. */
export const sensorLog = asLog([
  ...readingsOf('oven', 70, [
    [-60, 70],
    [5, 85],
    [55, 78],
    [62, 74],
  ]),
  ...readingsOf('kiln', 45, [
    [-60, 70],
    [-50, 90],
    [-20, 79],
    [0, 90],
  ]),
]);

/** A visit starts every 1.7 s. Some go no further, some buy, and some take a step twice or too early. */
const VISITS = [
  'view',
  'view cart',
  'view cart pay',
  'cart view',
  'view view cart cart pay',
  'view pay cart',
  'view cart pay view',
];

/** The shop is quiet from 09:01:30 on. */
export const shopLog = asLog(
  timesBetween(second(-200), second(90), 1700).flatMap((start, visit) =>
    VISITS[visit % VISITS.length].split(' ').map((type, step) => ({
      id: `${visit}-${step}`,
      user: `user-${visit % 150}`,
      type,
      at: start + step * 300,
    })),
  ),
);

/** An order comes every 2.3 s until 09:01:30. It is paid at once by a clock that is behind, just in time, just too late, or never. */
export const orderLog = asLog(
  timesBetween(second(-700), second(90), 2300).map((at, index) => ({ id: `order-${index}`, at })),
);

export const paymentLog = asLog(
  orderLog
    .map(({ event }, index) => ({
      id: `payment-${index}`,
      orderId: event.id,
      at: event.at + [-400, 600_000, 600_001, Infinity][index % 4],
    }))
    .filter(({ at }) => at < second(90)),
);

/** No rate is ever published for CHF. */
export const fxLog = asLog(
  timesBetween(second(-100), second(100), 700).map((at, id) => ({ id, currency: ['USD', 'GBP', 'CHF'][id % 3], at })),
);

/** Each is published 15 s before it counts, and one of them during the outage. */
export const rateLog = timesBetween(second(-80), second(130), 40_000).map((from, index) => ({
  event: { currency: ['USD', 'GBP'][index % 2], from, rate: 1 + index / 8 },
  knownAt: from - 15_000,
}));

/** The sockets that resume after a cursor, by path. */
export const FEEDS = {
  '/orders': orderLog,
  '/payments': paymentLog,
  '/fx': fxLog,
  '/rates': rateLog,
  '/feed': requestLog,
  '/sensors': sensorLog,
  '/shop': shopLog,
};

function meterReadingsOf(meter: string, times: number[], wattsAt: (seconds: number) => number) {
  let total = 1000;
  return times.map((at, index) => {
    const watts = wattsAt((at - START) / 1000);
    total += (watts * (at - (times[index - 1] ?? at))) / 3.6e9;
    return { meter, at, watts, total: index % 17 === 5 ? null : total };
  });
}

/** The kettle goes on during the outage, and is silent from 09:01:10 until 10:01:40. The fridge stops at 10:00:10. */
export const meterLog = asLog([
  ...meterReadingsOf('fridge', timesBetween(second(-7200), second(3610), 1500), (time) =>
    (time + 7200) % 600 < 200 ? 90 : 0,
  ),
  ...meterReadingsOf('kettle', [...timesBetween(second(-7200), second(71), 5000), second(3700)], (time) =>
    (time >= -3700 && time < -3520) || time >= 30 ? 2000 : 0,
  ),
]);

export const ACCESS_LOG = `{"path":"/home","time":"03/Mar/2025:09:00:04 +0000","bytes":4100}
{"path":"/cart","time":"03/Mar/2025:09:31:40 +0000","bytes":900}
{"path":"/cart","time":"03/Mar/2025:09:31:52 +0000","bytes":null}
{"path":"/home","time":"03/Mar/2025:10:00:02 +0000","bytes":4100}
{"path":"/home","time":"03/Mar/2025:09:59:58 +0000","bytes":4100}
`;
