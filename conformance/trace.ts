import { readFileSync } from 'node:fs';

// The JSON that Flink's recorder reads and writes; README.md explains it.

export interface TraceElement {
  readonly id: number;
  readonly key: string;
  readonly at: number;
  readonly value: number;
}

export type WindowSpec =
  | { readonly type: 'tumbling'; readonly size: number; readonly offset?: number }
  | { readonly type: 'sliding'; readonly size: number; readonly slide: number; readonly offset?: number }
  | { readonly type: 'session'; readonly gap: number }
  | { readonly type: 'dynamicSession'; readonly unit: number }
  | { readonly type: 'global' };

export type TriggerSpec =
  | { readonly type: 'eventTime' | 'processingTime' | 'byValue' }
  | { readonly type: 'count' | 'batch'; readonly n: number }
  | { readonly type: 'purging'; readonly of: TriggerSpec }
  | { readonly type: 'delta'; readonly threshold: number }
  | { readonly type: 'continuousEventTime' | 'continuousProcessingTime'; readonly every: number }
  | { readonly type: 'quiet'; readonly gap: number }
  | {
      readonly type: 'processingTimeout';
      readonly of: TriggerSpec;
      readonly timeout: number;
      readonly resetOnElement: boolean;
      readonly clearOnTimeout: boolean;
    };

export type EvictorSpec = { readonly when: 'before' | 'after' } & (
  | { readonly type: 'count'; readonly n: number }
  | { readonly type: 'time'; readonly interval: number }
  | { readonly type: 'delta'; readonly threshold: number }
);

export interface Spec {
  readonly timeDomain: 'event' | 'processing';
  readonly window: WindowSpec;
  readonly trigger?: TriggerSpec;
  readonly evictor?: EvictorSpec;
  readonly allowedLateness?: number;
}

export interface TracePane {
  readonly key: string;
  readonly start?: number;
  readonly end?: number;
  readonly ids: readonly number[];
}

export interface Outcome {
  readonly panes?: readonly TracePane[];
  readonly late?: boolean;
}

export type Input = { readonly element: TraceElement } | { readonly watermark: number } | { readonly clock: number };

export interface Trace extends Spec {
  readonly name: string;
  readonly steps: readonly (Input & Outcome)[];
}

export const readLines = (file: string | URL): unknown[] =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line): unknown => JSON.parse(line));
