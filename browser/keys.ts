const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Pages on plain HTTP have no `crypto.randomUUID`. */
export function newKey(name: string): string {
  const digit = (): string => ((crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) % 16).toString(16);
  return `${name}:${'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, digit)}`;
}

/** Neither `analytics:consent` nor a key of the outbox `analytics:errors` is a key of `analytics`. */
export const isKeyOf = (name: string, key: string): boolean =>
  key.startsWith(`${name}:`) && UUID.test(key.slice(name.length + 1));
