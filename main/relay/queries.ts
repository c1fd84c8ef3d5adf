import * as z from 'zod';
import { natural } from '../postchain/rest/fields.ts';
import { bytes } from '../postchain/shapes.ts';
import { AccountProof } from './accounts.ts';
import { KINDS } from './items.ts';

export const MAX_PAGE_RECORDS = 200;

export const REMOVAL_BY_NOTE = 'removal by note';

const address = z.string();
const fingerprint = z.string().regex(/^[0-9A-F]{16}$/);

/** A record with the part of its batch that shows the owner's signature on it. */
const StoredRecord = z.object({
  fingerprint,
  data: bytes,
  note: bytes,
  header: bytes,
  signature: bytes,
  index: natural,
  aunts: z.array(bytes),
  height: natural,
  time: natural,
});

/** What a relay's application answers through `abci_query`. Both directions are GTV. */
const QUERIES = {
  /** What a relay can do beyond release 0.1.0, which does not know this query. */
  features: { takes: z.object({}), gives: z.array(z.string()) },
  account: {
    takes: z.object({ address }),
    gives: z.object({ sequence: natural, bytes: natural, quota: natural }),
  },
  'account-proof': { takes: z.object({ address }), gives: AccountProof },
  /** The hash of the batch that has this id, or else of the one that has this sequence number. */
  outcome: { takes: z.object({ address, id: z.string(), sequence: natural }), gives: z.nullable(bytes) },
  /** Each comes with the newest note among its records, or else in its removal history. */
  networks: {
    takes: z.object({ address }),
    gives: z.array(
      z.object({
        fingerprint,
        records: natural,
        bytes: natural,
        removals: natural,
        note: z.nullable(bytes),
      }),
    ),
  },
  /** Newest first. A page ends early once it is large. */
  records: {
    takes: z.object({
      address,
      scope: fingerprint,
      kind: z.enum(KINDS),
      before: natural,
      limit: z.int().min(1).max(MAX_PAGE_RECORDS),
    }),
    gives: z.object({ records: z.array(StoredRecord), more: z.literal([0, 1]) }),
  },
};

export type QueryName = keyof typeof QUERIES;
export type QueryInput<Name extends QueryName> = z.output<(typeof QUERIES)[Name]['takes']>;
export type QueryResult<Name extends QueryName> = z.output<(typeof QUERIES)[Name]['gives']>;

/** The same table, typed so that the compiler can follow a name to its two shapes. */
export const SHAPES: {
  [Name in QueryName]: { takes: z.ZodType<QueryInput<Name>>; gives: z.ZodType<QueryResult<Name>> };
} = QUERIES;
