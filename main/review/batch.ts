import { sizeInWords, toHex } from '../../shared/bytes.ts';
import type { Detail, Effect, Review, Warning } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import type { Batch } from '../relay/batch.ts';
import { getFingerprint, transactionHash } from '../relay/ids.ts';
import { removedBy } from '../relay/items.ts';
import { type NewRecord, type OpenedRecord, textOf } from '../relay/sealed.ts';
import { textDetail } from './words.ts';

const SHOWN_CHARACTERS = 2000;

const PUBLIC: Warning = {
  code: 'public-record',
  severity: 'caution',
  message:
    'Anyone who can reach these relays can read a public record. Removing it later cannot erase the block that holds it.',
};
const OLD_BLOCKS: Warning = {
  code: 'old-blocks',
  severity: 'caution',
  message:
    'The relays stop serving this record, but removal cannot erase old blocks. Whoever has the block that brought it still has its bytes.',
};
const ALL_COPIES: Warning = {
  code: 'removes-copies',
  severity: 'danger',
  message:
    'These records have the same content, and all of them will go. To remove just one that a wallet wrote, every relay of the set must be up, and newer than Latchkey 0.1.0.',
};
const MAX_COPIES_NAMED = 20;

export interface BatchFacts {
  /** The batch's items, as the owner's key opens them. */
  opened: OpenedRecord[];
  /** The records that it removes, by their hashes. */
  removed: Map<string, OpenedRecord[]>;
}

/** What a relay batch will do. Its sequence number is left out, since the approval holds for whichever is next. */
export function reviewBatch(batch: Batch, { opened, removed }: BatchFacts): Review {
  const isRemoval = batch.kind === 'remove';
  const takesCopies = [...removed.values()].some((records) => records.length > 1);
  const effects = isRemoval
    ? {
        effects: opened.map((entry) => removal(entry, removed)),
        warnings: [...(takesCopies ? [ALL_COPIES] : []), OLD_BLOCKS],
      }
    : writings(opened);
  return {
    ...effects,
    chainRid: null,
    signers: [{ id: batch.address, name: 'Your relay key' }],
    deadline: batch.expires,
    operations: batch.items.map((item) => ({
      name: batch.kind,
      args: isRemoval
        ? [`"${removedBy(item).fingerprint}"`, `x"${removedBy(item).hash}"`]
        : [
            `"${item.fingerprint}"`,
            `${item.data.length} bytes with the hash x"${toHex(transactionHash(item))}"`,
          ],
    })),
  };
}

/** Records that are sealed only once they are approved. Their signer and their hashes take the key to know. */
export function reviewRecords(records: NewRecord[], deadline: number): Review {
  const opened = records.map((record) => ({ ...record, fingerprint: getFingerprint(record.scope) }));
  const operations = opened.map(({ fingerprint, data }) => ({
    name: 'write',
    args: [`"${fingerprint}"`, `${data.length} bytes`],
  }));
  return { ...writings(opened), chainRid: null, signers: [], deadline, operations };
}

function writings(opened: OpenedRecord[]): Pick<Review, 'effects' | 'warnings'> {
  const groups = Map.groupBy(opened, ({ fingerprint, isPublic }) => `${fingerprint} ${isPublic}`);
  return {
    effects: [...groups.values()].flatMap(writing),
    warnings: opened.some(({ isPublic }) => isPublic) ? [PUBLIC] : [],
  };
}

function writing(records: OpenedRecord[]): Effect[] {
  const [first] = records;
  if (!first) return [];
  const noun = records.length === 1 ? 'record' : 'records';
  const action = first.isPublic
    ? `Publish ${records.length} ${noun}`
    : `Store ${records.length} encrypted ${noun}`;
  return [
    {
      sentence: `${action} in ${scopeInWords(first.scope, first.fingerprint)}`,
      details: records.map(contentOf),
    },
  ];
}

function removal(entry: OpenedRecord, removed: BatchFacts['removed']): Effect {
  const { fingerprint, hash } = removedBy(entry);
  const records = removed.get(hash) ?? [];
  return {
    sentence: `Remove ${records.length > 1 ? `${records.length} records` : 'a record'} from ${scopeInWords(entry.scope, fingerprint)}`,
    details: [
      ...records.slice(0, MAX_COPIES_NAMED).map(contentOf),
      { label: 'Hash', kind: 'id', value: hash },
    ],
  };
}

function contentOf({ data, title }: OpenedRecord): Detail {
  const text = title === null ? textOf(data) : undefined;
  if (text === undefined)
    return textDetail('Content', `${visible(title ?? 'Binary data')}, ${sizeInWords(data.length)}`);
  const rest =
    text.length > SHOWN_CHARACTERS ? `… and ${text.length - SHOWN_CHARACTERS} more characters` : '';
  return textDetail('Text', visible(text.slice(0, SHOWN_CHARACTERS).replace(/\r?\n/g, ' ↵ ')) + rest);
}

function scopeInWords(scope: string | null, fingerprint: string): string {
  return scope === null ? `the collection ${fingerprint}` : `“${visible(scope)}”`;
}
