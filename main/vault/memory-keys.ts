import type { SignerId } from '../../shared/ids.ts';
import type { KeyInfo, LoginKeeping } from '../../shared/keys.ts';

type Lifetime = Exclude<LoginKeeping, 'stored'>;

const infoOf = (id: SignerId): KeyInfo => ({ id, origin: { kind: 'login', inMemory: true } });

/** The login keys that are never written anywhere. */
export class MemoryKeys {
  readonly #keys = new Map<SignerId, { privateKey: Uint8Array; lifetime: Lifetime }>();

  add(id: SignerId, privateKey: Uint8Array, lifetime: Lifetime): KeyInfo {
    this.#keys.set(id, { privateKey, lifetime });
    return infoOf(id);
  }

  has(id: SignerId): boolean {
    return this.#keys.has(id);
  }

  list(): KeyInfo[] {
    return [...this.#keys.keys()].map(infoOf);
  }

  copyOf(id: SignerId): Uint8Array | undefined {
    const key = this.#keys.get(id);
    return key && Uint8Array.from(key.privateKey);
  }

  /** Whether it was there. */
  erase(id: SignerId): boolean {
    this.#keys.get(id)?.privateKey.fill(0);
    return this.#keys.delete(id);
  }

  lock(): void {
    for (const [id, { lifetime }] of this.#keys) if (lifetime === 'until-lock') this.erase(id);
  }
}
