import type { AccountId } from '../../shared/ids.ts';

/**
 * People compare an id's ends, so those are what an impostor grinds keys to match: 6 digits in all take
 * 17 million tries, 8 take 4 billion, and the 10 that Latchkey's short ids show take a million million.
 */
const END_DIGITS = { least: 6, most: 10 };
/** How many look-alikes chance may be expected to give, among all the recipients that are checked together. */
const FALSE_ALARMS = 0.25;
/** Two real ids differ in about 60 of their 64 digits. Far fewer is a slip of the hand, and never chance. */
const SLIPPED_DIGITS = 8;
/** An index costs about as much as this many searches without one. */
const SEARCHES_BEFORE_INDEX = 20;
/** So few are compared sooner than an index is asked. */
const FEW_IDS = 20;

/** Gives a known id that this one could be taken for. */
export type LookAlikeFinder = (id: AccountId) => AccountId | undefined;

/**
 * Takes time in proportion to the known ids plus the ids that are looked up. Where there are many of those,
 * name them as `recipients`, or chance will make some of them look alike.
 */
export function lookAlikeFinder(
  known: ReadonlySet<AccountId>,
  recipients: AccountId[] = [],
): LookAlikeFinder {
  const digits = endDigitsFor(new Set(recipients).difference(known).size * known.size);
  let searches = 0;
  let index: Map<string, AccountId[]>[] | undefined;
  return (id) => {
    const isAlike = (other: AccountId) => looksAlike(other, id, digits);
    if (++searches <= SEARCHES_BEFORE_INDEX || known.size <= FEW_IDS) return [...known].find(isAlike);
    index ??= Array.from({ length: SLIPPED_DIGITS + 1 }, (_, part) =>
      Map.groupBy(known, (each) => partOf(each, part, digits)),
    );
    for (const [part, byPart] of index.entries()) {
      const twin = byPart.get(partOf(id, part, digits))?.find(isAlike);
      if (twin !== undefined) return twin;
    }
    return undefined;
  };
}

/**
 * Two random ids share n end digits, split in any of n + 1 ways between start and end, with a chance of at
 * most (n + 1) / 16ⁿ. So this many pairs of a new recipient and a known id bring this many false alarms:
 *
 *        1 × 50,000 ×  7 / 16⁶  = 0.02
 *    8,000 ×  8,000 ×  9 / 16⁸  = 0.13
 *   50,000 × 50,000 × 11 / 16¹⁰ = 0.03
 *
 * Known recipients make no pairs, so one id slipped into last month's sheet is held to the fewest digits.
 */
function endDigitsFor(pairs: number): number {
  let digits = END_DIGITS.least;
  while (digits < END_DIGITS.most && (pairs * (digits + 1)) / 16 ** digits > FALSE_ALARMS) digits++;
  return digits;
}

/**
 * Cuts an id into nine parts, of which look-alikes share at least one. Eight slips cannot spoil all nine. And
 * the first and the last are each half of the end digits, of which at least half are at one end.
 */
function partOf(id: string, part: number, digits: number): string {
  const end = Math.ceil(digits / 2);
  if (part === 0) return id.slice(0, end);
  if (part === SLIPPED_DIGITS) return id.slice(-end);
  const width = Math.max(Math.floor((id.length - 2 * end) / (SLIPPED_DIGITS - 1)), 0);
  return id.slice(end + (part - 1) * width, end + part * width);
}

function looksAlike(a: string, b: string, digits: number): boolean {
  let sameAtStart = 0;
  while (sameAtStart < a.length && a[sameAtStart] === b[sameAtStart]) sameAtStart++;
  let sameAtEnd = 0;
  while (sameAtEnd < a.length && a[a.length - 1 - sameAtEnd] === b[b.length - 1 - sameAtEnd]) sameAtEnd++;
  if (sameAtStart + sameAtEnd >= digits) return true;
  if (a.length !== b.length) return false;

  let differing = 0;
  for (let i = 0; i < a.length && differing <= SLIPPED_DIGITS; i++) if (a[i] !== b[i]) differing++;
  return differing <= SLIPPED_DIGITS;
}
