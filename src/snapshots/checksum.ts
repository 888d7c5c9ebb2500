import { hashText } from '../collections/hash.js';

/** Detects damage, not forgery. Readers take it over the parsed state, so that a store may reformat the JSON. */
export const checksumOf = (json: string): string => hashText(json).toString(16);
