/**
 * Developer mode starts on for a wallet that shows use of what it hides. The Console leaves two traces: a transaction
 * that was kept for later, and an unknown operation that no app asked for. A query leaves none.
 */
export const DEVELOPER_MODE = `
  INSERT INTO preferences SELECT 'settings', '{"developerMode":true}' WHERE
    EXISTS (SELECT 1 FROM outbox WHERE progress ->> 'state' = 'paused' AND NOT handedBack)
    OR EXISTS (
      SELECT 1 FROM signatures, json_each(review, '$.warnings') AS warning
      WHERE asker IS NULL AND warning.value ->> 'code' = 'unknown-operation'
    )
    OR EXISTS (SELECT 1 FROM networks WHERE kind = 'custom')
    OR EXISTS (SELECT 1 FROM preferences WHERE name = 'bridge' AND value ->> 'port' != 7745)
    OR EXISTS (SELECT 1 FROM apps WHERE origin IS NULL)
    OR EXISTS (SELECT 1 FROM keys WHERE origin ->> 'scheme' IN ('chr', 'ledger'))
  ON CONFLICT DO UPDATE SET value = json_patch(value, excluded.value)`;
