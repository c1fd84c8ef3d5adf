/**
 * A verdict on a transaction stays open to correction. Those of version 1 rest on a node's word, so each is looked
 * up once more, unless the history shows the transaction.
 */
export const VERDICTS = `
  ALTER TABLE outbox ADD COLUMN provisional BOOLEAN NOT NULL DEFAULT 0;
  ALTER TABLE outbox ADD COLUMN settledAt INTEGER;
  ALTER TABLE outbox ADD COLUMN proposal JSON TEXT;
  UPDATE outbox SET settledAt = signedAt, provisional = progress ->> 'state' != 'confirmed'
    OR NOT EXISTS (SELECT 1 FROM history WHERE history.txRid = outbox.progress ->> 'txRid')
    WHERE NOT live AND genesis IN (SELECT genesis FROM chains WHERE rid = chainRid);
  UPDATE outbox SET progress = json_set(progress, '$.proven', json('false')) WHERE progress ->> 'state' = 'confirmed';
  CREATE INDEX outbox_provisional ON outbox (chainRid) WHERE provisional;
  CREATE INDEX outbox_by_block ON outbox (chainRid, progress ->> 'timestamp');
  CREATE TABLE trust (
    chainRid TEXT NOT NULL REFERENCES chains ON DELETE CASCADE,
    genesis TEXT NOT NULL,
    facts JSON TEXT NOT NULL,
    PRIMARY KEY (chainRid, genesis)
  );`;
