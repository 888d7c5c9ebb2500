import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

// Whatever is listed here is promised for good, so a change should be seen in a diff.

const entries = ['src', 'operators', 'marbles', 'kafka', 'browser'].map((folder) =>
  fileURLToPath(new URL(`../${folder}/index.ts`, import.meta.url)),
);
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const [core, main, marbles, kafka, browser] = entries.map((entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
);
const namesOf = (symbols) => symbols.map((symbol) => symbol.name).sort();

it('rxjs-event-time/core exports these', () => {
  expect(namesOf(core)).toMatchInlineSnapshot(`
    [
      "Aggregate",
      "Alert",
      "Decision",
      "Dropped",
      "Duration",
      "ElementContext",
      "Evictor",
      "EvictorContext",
      "InspectEvent",
      "JoinElement",
      "Joined",
      "JoinedAsOf",
      "KeyedInspectEvent",
      "Limits",
      "Machine",
      "MachineEvent",
      "MachineOptions",
      "MachineState",
      "Match",
      "Pane",
      "Processed",
      "SnapshotError",
      "Step",
      "StepOutput",
      "TimeDomain",
      "TimeWindow",
      "TimerCommand",
      "Timestamp",
      "TimestampedElement",
      "Trigger",
      "TriggerContext",
      "TriggerResult",
      "Update",
      "WatermarkStrategy",
      "WindowAssigner",
      "WindowMachine",
      "allOf",
      "anyOf",
      "boundedOutOfOrderness",
      "calendar",
      "closeOn",
      "combine",
      "continuousEventTimeTrigger",
      "continuousProcessingTimeTrigger",
      "countDistinctOf",
      "countEvictor",
      "countOf",
      "countOrTimeoutTrigger",
      "countTrigger",
      "createAlertMachine",
      "createAsOfMachine",
      "createJoinMachine",
      "createMatchMachine",
      "createProcessMachine",
      "createWindowMachine",
      "decodeSnapshot",
      "defineTrigger",
      "delayTrigger",
      "deleteEventTimeTimer",
      "deleteProcessingTimeTimer",
      "deltaEvictor",
      "deltaTrigger",
      "earlyAndLate",
      "elementTrigger",
      "encodeSnapshot",
      "eventTimeTrigger",
      "firstOf",
      "folding",
      "fromMonoid",
      "fromSemigroup",
      "globalWindow",
      "increaseOf",
      "integralOf",
      "lastOf",
      "manualWatermarks",
      "maxOf",
      "meanOf",
      "minOf",
      "neverTrigger",
      "panesOf",
      "processingTimeTrigger",
      "processingTimeoutTrigger",
      "punctuated",
      "purgingTrigger",
      "quantileOf",
      "reducing",
      "registerEventTimeTimer",
      "registerProcessingTimeTimer",
      "session",
      "sliding",
      "stddevOf",
      "stepAction",
      "sumOf",
      "timeEvictor",
      "timeWeightedMeanOf",
      "topOf",
      "triggerResultMonoid",
      "tumbling",
    ]
  `);
});

it('rxjs-event-time exports the core and these', () => {
  expect(namesOf(main)).toEqual(expect.arrayContaining(namesOf(core)));
  expect(namesOf(main).filter((name) => !namesOf(core).includes(name))).toMatchInlineSnapshot(`
    [
      "DeliveredPane",
      "Series",
      "SeriesOptions",
      "WindowByEventTimeOptions",
      "WindowByProcessingTimeOptions",
      "alertByEventTime",
      "joinAsOf",
      "joinByEventTime",
      "logDecisions",
      "matchByEventTime",
      "processByEventTime",
      "scanWindows",
      "sortByEventTime",
      "toSeries",
      "windowByEventTime",
      "windowByProcessingTime",
      "withAggregate",
      "withDelivery",
      "withDistinct",
      "withEmptyWindows",
      "withEvictor",
      "withOrder",
      "withSnapshots",
      "withTrigger",
    ]
  `);
});

it('rxjs-event-time/marbles exports these', () => {
  expect(namesOf(marbles)).toMatchInlineSnapshot(`
    [
      "Harness",
      "HarnessOptions",
      "HarnessStep",
      "MarbleElement",
      "MarbleTest",
      "OpenWindow",
      "PendingTimer",
      "Probe",
      "createHarness",
      "expectPanes",
    ]
  `);
});

it('rxjs-event-time/kafka exports these', () => {
  expect(namesOf(kafka)).toEqual([
    'KafkaClient',
    'KafkaRecord',
    'OutputRecord',
    'RunOnKafkaOptions',
    'WorkerStatus',
    'runOnKafka',
  ]);
});

it('rxjs-event-time/browser exports these', () => {
  expect(namesOf(browser)).toEqual(['Batch', 'DroppedEvents', 'OutboxOptions', 'outbox']);
});

it('every export has TSDoc', () => {
  const undocumented = [...main, ...marbles, ...kafka, ...browser].filter(
    (symbol) => !checker.getAliasedSymbol(symbol).getDocumentationComment(checker).length,
  );
  expect(namesOf(undocumented)).toEqual([]);
});

it('the reference has a line for every export, and no other', () => {
  const page = readFileSync(new URL('../docs/reference.md', import.meta.url), 'utf8');
  const listed = [...page.matchAll(/^- `(\w+)`: /gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual(namesOf([...main, ...marbles, ...kafka, ...browser]));
});
