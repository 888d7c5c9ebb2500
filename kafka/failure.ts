import { isObject, show } from '../src/options/show.js';

export const CALLER = 'runOnKafka';

const FATAL = 'KafkaWorkerError';

/** An error that trying again would only repeat. It ends the worker. */
export const fatal = (message: string, cause?: unknown): Error =>
  Object.assign(new Error(`${CALLER}: ${message}`, cause === undefined ? {} : { cause }), { name: FATAL });

/** Codes of Kafka's protocol, and below zero of librdkafka, that blame the set-up and not the moment. */
const LASTING = {
  MESSAGE_TOO_LARGE: 10,
  INVALID_TOPIC: 17,
  RECORD_LIST_TOO_LARGE: 18,
  INCONSISTENT_GROUP_PROTOCOL: 23,
  INVALID_SESSION_TIMEOUT: 26,
  TOPIC_AUTHORIZATION_FAILED: 29,
  GROUP_AUTHORIZATION_FAILED: 30,
  CLUSTER_AUTHORIZATION_FAILED: 31,
  INVALID_TIMESTAMP: 32,
  INVALID_REPLICATION_FACTOR: 38,
  INVALID_CONFIG: 40,
  POLICY_VIOLATION: 44,
  INVALID_TRANSACTION_TIMEOUT: 50,
  TRANSACTIONAL_ID_AUTHORIZATION_FAILED: 53,
  SASL_AUTHENTICATION_FAILED: 58,
  INVALID_RECORD: 87,
  AUTHENTICATION: -169,
  INVALID_ARGUMENT: -186,
};
const LASTING_CODES: readonly unknown[] = Object.values(LASTING);
const SASL_ERROR = 'KafkaJSSASLAuthenticationError';
const LASTING_NAMES: readonly unknown[] = ['KafkaJSNotImplemented', SASL_ERROR];
/** kafkajs gives whatever goes wrong during SASL the name of a refused password, and keeps only the cause's text. */
const LOST_CONNECTION = /Closed connection|Connection error|Connection timeout|Not connected|timed out/;

interface Wrapper {
  readonly name?: unknown;
  readonly code?: unknown;
  readonly cause?: unknown;
  readonly errors?: readonly unknown[];
}

/** The error itself, and all that the client has wrapped in it. */
function layersOf(error: unknown): Wrapper[] {
  if (!isObject(error)) return [];
  const { cause, errors = [] }: Wrapper = error;
  return [error, ...[cause, ...errors].flatMap(layersOf)];
}

export const hasCode = (error: unknown, ...names: (keyof typeof LASTING)[]): boolean =>
  layersOf(error).some(({ code }) => names.some((name) => LASTING[name] === code));

export const isInterruptedLogin = (error: unknown): boolean =>
  layersOf(error).some((layer) => layer.name === SASL_ERROR && LOST_CONNECTION.test(messageOf(layer)));

const lastingLayerOf = (error: unknown): Wrapper | undefined =>
  isInterruptedLogin(error)
    ? undefined
    : layersOf(error).find(({ name, code }) => LASTING_CODES.includes(code) || LASTING_NAMES.includes(name));

export const isLasting = (error: unknown): boolean => lastingLayerOf(error) !== undefined;

/** The error to end the worker with, or nothing if another try may succeed. */
export function asFatal(error: unknown, doing: string): Error | undefined {
  if (isObject(error) && (error as Wrapper).name === FATAL) return error as Error;
  const lasting = lastingLayerOf(error);
  return lasting && fatal(`Kafka refused while ${doing}: ${messageOf(lasting)}.`, error);
}

/** Waits for `work`. If Kafka refuses it for good, the error says what it was. */
export const naming = <Result>(doing: string, work: Promise<Result>): Promise<Result> =>
  work.catch((error: unknown) => {
    throw asFatal(error, doing) ?? error;
  });

/** Without its full stop, so that it fits in a sentence. */
export const messageOf = (error: unknown): string =>
  (isObject(error) && 'message' in error ? String(error.message) : show(error)).replace(/\.$/, '');

export const warn = (message: string): void => console.warn(`${CALLER}: ${message}`);

/** For clearing up: the error that led here matters, and a second one does not. */
export const quietly = (work: Promise<unknown>): Promise<unknown> => work.catch(() => undefined);
