/** The one way in which a window, trigger, evictor or aggregate tells the machine what it can do. */
export interface Declaring<Traits> {
  /** @internal Read it with `declaredBy`. */
  readonly declared?:
    { readonly traits: Traits; readonly of: object; readonly warnings: readonly string[] } | undefined;
}

/** The spread comes last: V8 gives an object that starts with one a shape of its own, which would slow every read of it. */
export const declaring = <P extends object, Traits>(
  traits: Traits,
  part: P,
  warnings: readonly string[] = [],
): P & Declaring<Traits> => ({
  declared: { traits, of: part, warnings },
  ...part,
});

/** What was odd about the call that made the part. A host says so when it starts a machine. */
export const warningsOf = (part: Declaring<unknown>): readonly string[] => part.declared?.warnings ?? [];

/**
 * The part's traits, unless it is a copy in which one of the `members` that they describe was changed, as in
 * `{ ...countTrigger(5), onElement }`. They are plain properties, so every copy of the library reads them alike.
 */
export function declaredBy<Traits>(part: Declaring<Traits>, members: readonly string[]): Traits | undefined {
  const { declared } = part;
  const isIntact = declared && members.every((name) => Reflect.get(part, name) === Reflect.get(declared.of, name));
  return isIntact ? declared.traits : undefined;
}
