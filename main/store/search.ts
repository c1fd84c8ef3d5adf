import { AmbiguousAmountError, formatAmount, InvalidAmountError, parseAmount } from '../../shared/amount.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { matchesWords, withBareIds } from '../../shared/search.ts';
import { systemAccount } from '../postchain/system-accounts.ts';
import type { Database } from './database.ts';

/** One for each term, since a parameter's name is all letters. Further terms are passed over. */
const TERM_NAMES = 'abcdefghijkl';
/** A number whose thousands are set off by spaces, or any other word. */
const TERM = /[-+−]?\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?(?!\S)|[^\s\p{Cc}]+/gu;
/** Amounts are compared in units that are finer than any asset's in use. */
const SCALE = 36;
/** What Activity calls an economy chain's own accounts, and the entries that they are the other side of. */
const SYSTEM_WORDS = [
  ['REWARD_POOL', 'reward pool staking rewards'],
  ['DEPOSIT', 'staking deposit staked stake returned'],
  ['FOUNDATION', 'foundation'],
] as const;

/** A condition on rows of `history` and one on rows of `outbox`, with their parameters. */
interface Search {
  movements: string[];
  receipts: string[];
  /** For each term that the indexes answer alone, a query for the serials of all the entries that have it. */
  indexed: string[];
  parameters: Record<string, unknown>;
}

/**
 * Every term must be found: as the beginning of an indexed word, of a chain's name or of a payee's name in a
 * payout, or as the exact amount. What the index lacks is added only to the terms that need it.
 */
export function searchFor(db: Database, typed: string, index = 'history_words'): Search {
  const terms = (withBareIds(typed).match(TERM) ?? []).filter((term) => /[\p{L}\p{N}]/u.test(term));
  const search: Search = { movements: [], receipts: [], indexed: [], parameters: {} };
  const bind = (name: string, value: unknown) => {
    search.parameters[name] = value;
    return `:${name}`;
  };

  for (const [i, term] of terms.slice(0, TERM_NAMES.length).entries()) {
    const name = TERM_NAMES[i];
    const words = wordsQuery(term);
    const [rids, amounts] = [chainsNamed(db, term), amountsIn(term)];
    const payees = [...payeesNamed(db, term), ...systemAccountsNamed(db, term)];
    const inSentences = [words, ...amounts.map((units) => quoted(formatAmount(units, SCALE)))].map(
      (each) => `(${each})`,
    );
    const indexed = [`SELECT rowid FROM ${index} (${bind(`${name}Words`, words)})`];
    const movements: string[] = [];
    const receipts = [
      `txRid IN (SELECT txRid FROM outbox_words (${bind(`${name}Sentence`, inSentences.join(' OR '))}))`,
    ];
    if (rids.length > 0) {
      const among = `IN (SELECT value FROM json_each(${bind(`${name}Chains`, rids)}))`;
      movements.push(`+chainRid ${among}`, `otherChain ${among}`);
      receipts.push(`chainRid ${among}`);
    }
    if (payees.length > 0) {
      movements.push(
        `chainRid || counterparty IN (SELECT value FROM json_each(${bind(`${name}Payees`, payees)}))`,
      );
    }
    for (const [reading, units] of amounts.entries()) {
      // The digits, and how far the first of them lies before the point.
      const digits = bind(`${name}Digits${TERM_NAMES[reading]}`, String(units).replace(/0+$/, ''));
      const place = bind(`${name}Place${TERM_NAMES[reading]}`, String(units).length - SCALE);
      indexed.push(`SELECT serial FROM history
        WHERE rtrim(amount, '0') = ${digits} AND length(amount) - (asset ->> 'decimals') = ${place}`);
    }
    const serials = indexed.join(' UNION ALL ');
    if (movements.length === 0) search.indexed.push(serials);
    search.movements.push(`(${[`+serial IN (${serials})`, ...movements].join(' OR ')})`);
    search.receipts.push(`(${receipts.join(' OR ')})`);
  }
  return search;
}

/** An index like `history_words`, of these entries alone, in place of the last such one. Gives its name. */
export function indexSample(db: Database, serials: number[]): string {
  db.sqlite.exec(`
    CREATE VIRTUAL TABLE IF NOT EXISTS temp.sample_words USING fts5 (
      words, content = '', tokenize = 'unicode61 remove_diacritics 2'
    );
    INSERT INTO sample_words (sample_words) VALUES ('delete-all')`);
  db.run(
    `INSERT INTO sample_words (rowid, words)
     SELECT * FROM history_text WHERE serial IN (SELECT value FROM json_each(:serials))`,
    { serials },
  );
  return 'sample_words';
}

/** Quoted, nothing is an operator of FTS5. */
const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;
const wordsQuery = (term: string) =>
  term
    .split(/\s/)
    .map((word) => `${quoted(word)}*`)
    .join(' ');

function chainsNamed(db: Database, term: string): string[] {
  const chains = db.all<{ rid: string; name: string }>('SELECT rid, name FROM chains');
  return chains.filter(({ name }) => matchesWords(name, term)).map(({ rid }) => rid);
}

/** Each as its chain and its id in one. LIKE spares reading most rows, but knows nothing of accents. */
function payeesNamed(db: Database, term: string): string[] {
  const rows = db.all<{ label: string; payee: string }>(
    `SELECT DISTINCT name AS label, chainRid || accountId AS payee FROM payee_names
     WHERE name LIKE :pattern OR name GLOB '*[^ -~]*'`,
    { pattern: `%${term.normalize('NFD').replace(/[^\p{L}\p{N}]+/gu, '%')}%` },
  );
  return rows.filter(({ label }) => matchesWords(label, term)).map(({ payee }) => payee);
}

function systemAccountsNamed(db: Database, term: string): string[] {
  return SYSTEM_WORDS.filter(([, words]) => matchesWords(words, term)).flatMap(([type]) =>
    db.all<{ rid: ChainRid }>('SELECT rid FROM chains').map(({ rid }) => rid + systemAccount(rid, type)),
  );
}

/** "1,500" has two readings. */
function amountsIn(term: string): bigint[] {
  try {
    return [parseAmount(term.replace(/^[-+−]/, ''), SCALE)];
  } catch (error) {
    if (error instanceof AmbiguousAmountError) return error.readings.flatMap(amountsIn);
    if (error instanceof InvalidAmountError) return [];
    throw error;
  }
}
