import type { BridgeSettings } from '../../../shared/contract/bridge.ts';
import type { Settings } from '../../../shared/contract/settings.ts';
import type { StoreKind } from '../../../shared/contract/vault.ts';
import type { PhraseId } from '../../../shared/keys.ts';
import type { Database } from '../database.ts';

export interface Preferences {
  /** The phrase that this wallet last made. */
  madePhrase: { id: PhraseId; at: number };
  /** The keys in the backup that was last saved or restored here, and when that was. */
  lastBackup: { at: number; keys: string[] };
  settings: Partial<Settings>;
  /** The id of the master key that the user chose for relays. */
  relayOwner: string;
  /** The id of the set that the Relays screen shows. */
  relaySet: string;
  bridge: BridgeSettings;
  /** What is known of the vault without reading the keychain, which may prompt. */
  vault: {
    store: StoreKind;
    hasPassphrase: boolean;
    phrases: PhraseId[];
    withBip39Passphrase?: PhraseId[];
    sealedKeys: number;
    damagedItems: number;
  };
}

export function preferences(db: Database) {
  return {
    all(): Partial<Preferences> {
      const rows = db.all<{ name: string; value: unknown }>('SELECT * FROM preferences');
      return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
    },

    used() {
      const isFilled = (table: string) => db.get(`SELECT 1 FROM ${table} LIMIT 1`) !== undefined;
      return { payouts: isFilled('payouts'), relays: isFilled('relay_sets') || isFilled('broadcasts') };
    },

    set(changes: Partial<Preferences>) {
      for (const [name, value] of Object.entries(changes)) {
        db.run('INSERT OR REPLACE INTO preferences VALUES (:name, :value)', {
          name,
          value: JSON.stringify(value),
        });
      }
    },
  };
}
