/**
 * Named pieces of ASCII text that outlast the process. A write replaces an item whole or not at all.
 * The vault makes one call at a time, and reads each change back.
 */
export interface SecretStore {
  /** Whether the store gives no protection of its own. */
  readonly needsPassphrase: boolean;
  readAll(): Promise<Map<string, string>>;
  read(name: string): Promise<string | undefined>;
  write(name: string, text: string): Promise<void>;
  /** Does nothing if there is no such item. */
  delete(name: string): Promise<void>;
}
