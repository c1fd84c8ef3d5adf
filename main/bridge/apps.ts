import { hash, randomUUID } from 'node:crypto';
import { toHex } from '../../shared/bytes.ts';
import type { AppRights, AppView } from '../../shared/contract/bridge.ts';
import type { Requester } from '../../shared/contract/signing.ts';
import type { AppRecord } from '../store/tables/apps.ts';
import type { BridgeDependencies } from './dependencies.ts';
import { BridgeRefusal } from './errors.ts';
import type { Call } from './server.ts';

/** Last use is kept to the minute, so that a busy app does not keep the disk busy. */
const USE_PRECISION_MS = 60_000;

/** The paired apps. They are held in memory, so that a stranger's calls never reach the database. */
export class Apps {
  readonly #deps: BridgeDependencies;
  readonly #all: Map<string, AppRecord>;

  constructor(deps: BridgeDependencies, stored: AppRecord[]) {
    this.#deps = deps;
    this.#all = new Map(stored.map((app) => [app.id, app]));
  }

  list(): AppView[] {
    return [...this.#all.values()].map(({ tokenHash: _, ...app }) => app);
  }

  find(id: string): AppView {
    const app = this.#all.get(id);
    if (!app) throw notPaired();
    return app;
  }

  /** No token, an unknown one, a revoked one and one from another origin all get the one answer. */
  calling({ token, origin }: Call): AppView {
    const tokenHash = hash('sha256', token ?? '');
    const app = [...this.#all.values()].find((each) => each.tokenHash === tokenHash);
    if (app?.origin !== origin) throw notPaired();
    const { clock, report } = this.#deps.host;
    if (clock.now() - (app.lastUsedAt ?? 0) >= USE_PRECISION_MS) {
      this.#save({ ...app, lastUsedAt: clock.now() }).catch(report);
    }
    return app;
  }

  /** Gives the app's token. */
  async add(requester: Requester, rights: AppRights): Promise<string> {
    const { clock, random } = this.#deps.host;
    const token = `lk1_${toHex(random(32))}`;
    const tokenHash = hash('sha256', token);
    await this.#save({
      ...requester,
      id: randomUUID(),
      tokenHash,
      ...rights,
      pairedAt: clock.now(),
      lastUsedAt: null,
    });
    return token;
  }

  async share(id: string, rights: AppRights): Promise<void> {
    const app = this.#all.get(id);
    if (!app) throw notPaired();
    await this.#save({ ...app, ...rights });
  }

  async remove(id: string): Promise<void> {
    this.#all.delete(id);
    await this.#deps.store.apps.remove(id);
    this.#deps.announce('bridge');
  }

  async #save(app: AppRecord): Promise<void> {
    this.#all.set(app.id, app);
    await this.#deps.store.apps.save(app);
    this.#deps.announce('bridge');
  }
}

export function notPaired(): BridgeRefusal {
  return new BridgeRefusal('not-paired', 'This app is not paired with the wallet. Pair it again.');
}
