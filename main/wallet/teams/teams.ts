import type { TeamView } from '../../../shared/contract/teams.ts';
import { expectedFailure } from '../../../shared/errors.ts';
import type { BackgroundTask } from '../../async/background-tasks.ts';
import { KeyedMutex } from '../../async/mutex.ts';
import { Poller } from '../../async/poller.ts';
import type { TeamRecord } from '../../store/tables/teams.ts';
import { FailureMap } from '../failure-map.ts';
import type { TeamInbox } from '../proposals/sharing.ts';
import type { TeamDependencies } from './dependencies.ts';
import { TeamError } from './errors.ts';
import type { Identity } from './identity.ts';
import type { Session } from './session.ts';

const LOOK_INTERVAL_MS = 1000;
const WHILE_AWAY_MS = 2000;
const AFTER_TROUBLE_MS = 5000;

/** A wallet that is in no team never loads this. */
const protocol = () => import('./protocol.ts');

/**
 * Looks at each team's inbox, and posts what is due. What is due follows from the stored rosters, proposals and
 * labels, so there is no queue to lose, and a message is encrypted with the key of the moment at which it leaves.
 */
export class Teams implements TeamInbox, BackgroundTask {
  readonly troubles = new FailureMap<string>(() => this.#deps.announce('teams'));
  readonly #deps: TeamDependencies;
  readonly #poller: Poller<string>;
  /** They outlast a lock, so that proposals still arrive. A member's keys can do nothing on a chain. */
  readonly #sessions = new Map<string, Session>();
  readonly #mutex = new KeyedMutex();
  readonly #stop = new AbortController();

  constructor(deps: TeamDependencies) {
    this.#deps = deps;
    this.#poller = new Poller({
      clock: deps.host.clock,
      report: deps.host.report,
      keys: async () => (await deps.store.teams.list()).map(({ id }) => id),
      step: (id) => this.#step(id),
    });
    deps.proposals.on('due', (id) => this.#poller.wake(id));
  }

  start(): Promise<void> {
    return this.#poller.start();
  }

  wakeAll(): Promise<void> {
    return this.#poller.wakeAll();
  }

  stop(): Promise<void> {
    this.#stop.abort();
    return this.#poller.stop();
  }

  async views(): Promise<TeamView[]> {
    const teams = await this.#deps.store.teams.list();
    return Promise.all(
      teams.map(async (team) => (await protocol()).viewOf(this.#deps, team, this.troubles.get(team.id))),
    );
  }

  /** `begin` stores the team. */
  async add(team: TeamRecord, identity: Identity, begin: (session: Session) => Promise<void>): Promise<void> {
    await this.#mutex.run([team.id], async () => {
      if (await this.#deps.store.teams.get(team.id))
        throw new TeamError(
          'This wallet has that team already. To join it anew, open it under Teams, and leave it or stop joining.',
        );
      const { Session } = await protocol();
      const session = await Session.open(this.#deps, team, identity, this.#stop.signal);
      await begin(session);
      this.#sessions.set(team.id, session);
    });
    this.#poller.wake(team.id);
  }

  /** For what the user does to a team. The inbox is looked at right after. */
  async change(id: string, work: (session: Session) => Promise<void>): Promise<void> {
    await this.#withSession(id, work);
    this.#deps.announce('teams');
    this.#poller.wake(id);
  }

  async remove(id: string): Promise<void> {
    await this.#mutex.run([id], async () => {
      await this.#deps.store.teams.remove(id);
      this.#sessions.delete(id);
    });
    this.troubles.set(id, null);
    this.#deps.announce('teams', 'contacts', 'proposals', 'access');
  }

  async exchange(id: string): Promise<void> {
    return this.#withSession(id, (await protocol()).exchange);
  }

  #withSession<Result>(id: string, work: (session: Session) => Promise<Result>): Promise<Result> {
    return this.#mutex.run([id], async () => work(this.#sessions.get(id) ?? (await this.#open(id))));
  }

  async #open(id: string): Promise<Session> {
    const team = await this.#deps.store.teams.get(id);
    if (!team) throw new TeamError('This wallet is no longer in that team.');
    const { Session, openIdentity } = await protocol();
    const session = await Session.open(
      this.#deps,
      team,
      await openIdentity(this.#deps, team),
      this.#stop.signal,
    );
    this.#sessions.set(id, session);
    return session;
  }

  async #step(id: string): Promise<number | null> {
    const { store, keyStore, presence } = this.#deps;
    const session = this.#sessions.get(id);
    const team = session?.team ?? (await store.teams.get(id));
    if (!team || team.status === 'removed') return null;
    if (!session && keyStore.isLocked) return LOOK_INTERVAL_MS;
    try {
      this.troubles.set(id, await this.#withSession(id, (await protocol()).look));
      return Math.min(presence.stretch(LOOK_INTERVAL_MS), WHILE_AWAY_MS);
    } catch (error) {
      this.troubles.set(id, expectedFailure(error));
      // A keychain that has refused would ask the user again each time.
      return this.#sessions.has(id) || keyStore.isOpen ? AFTER_TROUBLE_MS : null;
    }
  }
}
