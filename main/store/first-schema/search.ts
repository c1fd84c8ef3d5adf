/** It names every chain so that the index by party serves. */
const PARTIES = `chainRid = @.chainRid AND accountId = @.accountId
  UNION SELECT serial FROM history WHERE chainRid IN (SELECT rid FROM chains) AND counterparty = @.accountId
    AND coalesce(otherChain, chainRid) = @.chainRid`;
const COUNTERPARTY =
  'chainRid = coalesce(entry.otherChain, entry.chainRid) AND accountId = entry.counterparty';

/** The entries whose words change with a row (`@`) of another table. */
const DEPENDANTS: [event: string, row: 'new' | 'old', entries: string][] = [
  ['INSERT ON accounts', 'new', PARTIES],
  ['UPDATE OF name ON accounts', 'new', PARTIES],
  ['DELETE ON accounts', 'old', PARTIES],
  ['INSERT ON contacts', 'new', PARTIES],
  ['DELETE ON contacts', 'old', PARTIES],
  ['INSERT ON notes', 'new', 'txRid = @.txRid AND opIndex = @.opIndex'],
  ['DELETE ON notes', 'old', 'txRid = @.txRid AND opIndex = @.opIndex'],
];

const reindexing = DEPENDANTS.map(([event, row, entries]) => {
  const serials = `(SELECT serial FROM history WHERE ${entries.replaceAll('@', row)})`;
  return `
  CREATE TRIGGER reindex_on_${event.toLowerCase().replace(/ .* /, '_')} AFTER ${event} BEGIN
    DELETE FROM history_words WHERE rowid IN ${serials};
    INSERT INTO history_words (rowid, words) SELECT * FROM history_text WHERE serial IN ${serials};
  END;`;
});

/**
 * The part of the schema that search needs. New history is indexed by its repository, a page at a time:
 * a trigger would make FTS5 write a segment for each entry.
 */
export const SEARCH = `
  CREATE VIEW history_text AS SELECT serial, concat_ws(' ',
    txRid, accountId, counterparty, assetId, asset ->> 'symbol', asset ->> 'name', operation, memo,
    (SELECT note FROM notes WHERE txRid = entry.txRid AND opIndex = entry.opIndex),
    (SELECT name FROM accounts WHERE chainRid = entry.chainRid AND accountId = entry.accountId),
    (SELECT name FROM accounts WHERE ${COUNTERPARTY}),
    (SELECT name FROM contacts WHERE ${COUNTERPARTY})
  ) AS words FROM history AS entry;
  CREATE VIRTUAL TABLE history_words USING fts5 (
    words, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
  );
  CREATE TRIGGER unindex_history AFTER DELETE ON history BEGIN
    DELETE FROM history_words WHERE rowid = old.serial;
  END;
  ${reindexing.join('')}
  CREATE VIRTUAL TABLE outbox_words USING fts5 (txRid, words, tokenize = 'unicode61 remove_diacritics 2');
  CREATE TRIGGER index_outbox AFTER INSERT ON outbox BEGIN
    INSERT INTO outbox_words
    SELECT new.txRid, group_concat(value ->> 'sentence', ' ') FROM json_each(new.review, '$.effects');
  END;`;
