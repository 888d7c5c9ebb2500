/**
 * A callback checked as methods are. That lets a trigger or an aggregate with any state stand where the state is
 * `unknown`, so that no `any` is needed. Callbacks that take elements add a strict check of the element type.
 */
export type OverState<Args extends unknown[], R> = { method(...args: Args): R }['method'];
