import type * as z from 'zod';

export interface Mismatch {
  issues: readonly { path: readonly PropertyKey[]; message: string }[];
}

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  bigint: 'a big integer',
  boolean: 'true or false',
  null: 'null',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of named fields',
  record: 'a set of named fields',
};
const UNITS: Record<string, string> = { string: 'character', array: 'item', set: 'item' };

/** In place of zod's own messages. Like those that our schemas give, each can follow the name of a field. */
export const inPlainWords: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return 'is missing';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? 'of another type'}`;
    case 'too_small':
      return bound(issue, issue.inclusive === false ? 'more than' : 'at least', issue.minimum);
    case 'too_big':
      return bound(issue, issue.inclusive === false ? 'less than' : 'at most', issue.maximum);
    case 'invalid_value':
      return `must be ${issue.values.map(String).join(' or ')}`;
    case 'unrecognized_keys':
      return 'has a field that is not known';
    default:
      return 'does not have the right form';
  }
};

function bound({ origin, exact }: { origin: string; exact?: boolean }, side: string, limit: number | bigint) {
  const unit = UNITS[origin];
  if (!unit) return `must be ${side} ${limit}`;
  return `must have ${exact ? 'exactly' : side} ${limit} ${unit}${limit === 1 ? '' : 's'}`;
}

/** Where and how a value departs from its schema, in a few words that quote nothing from it. */
export function describeMismatch({ issues: [issue] }: Mismatch, item = 'item'): string {
  const path = issue?.path ?? [];
  const place = path.every((step) => typeof step === 'number')
    ? path
        .map((step, depth) => `${depth === 0 ? item : 'part'} ${step + 1}`)
        .reverse()
        .join(' of ')
    : path.map(String).join('.');
  const message = issue?.message ?? '';
  // A few schemas give a whole sentence.
  if (/^[A-Z]/.test(message)) return place ? `${place}: ${message}` : message;
  return `${place || 'it'} ${message}`;
}
