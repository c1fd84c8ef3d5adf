import type { Failure } from '../../../shared/errors.ts';
import { memoize } from '../../async/memoize.ts';
import type { MasterSigner } from '../../relay/batch.ts';
import type { TeamRecord } from '../../store/tables/teams.ts';
import type { Carrier } from './carrier.ts';
import type { TeamDependencies } from './dependencies.ts';
import { TeamError } from './errors.ts';
import { FolderCarrier } from './folder-carrier.ts';
import type { Identity } from './identity.ts';
import { isSignedBy, messageId, writeMessage } from './messages.ts';
import { RelayCarrier } from './relay-carrier.ts';

/** So that a long backlog is neither held in memory nor written a row at a time. */
const STORED_AT_ONCE = 50;

/** One team as this wallet has it open: its record, the member's keys, and the way to its mailboxes. */
export class Session {
  team: TeamRecord;
  /** Why a message that has been fetched cannot be taken in yet. */
  holdUp: Failure | null = null;
  /** A colleague writes under a newer roster than this wallet has, which may have removed someone. */
  isBehind = false;
  /** When the messages that wait, and the labels, were last gone through. */
  retriedAt = Number.NEGATIVE_INFINITY;
  labelledAt = Number.NEGATIVE_INFINITY;
  readonly deps: TeamDependencies;
  readonly identity: Identity;
  readonly #stopped: AbortSignal;
  readonly #folder = memoize((path: string) => new FolderCarrier(path));
  readonly #fetched = memoize((_author: string) => new Set<string>());
  /** What was written since the launch, and so need not be taken in when it is read back. */
  readonly #written = new Set<string>();

  private constructor(deps: TeamDependencies, team: TeamRecord, identity: Identity, stopped: AbortSignal) {
    this.deps = deps;
    this.team = team;
    this.identity = identity;
    this.#stopped = stopped;
  }

  static async open(deps: TeamDependencies, team: TeamRecord, identity: Identity, stopped: AbortSignal) {
    const session = new Session(deps, team, identity, stopped);
    for (const { author, name } of await deps.store.teamInbox.fetched(team.id))
      session.#fetched(author).add(name);
    return session;
  }

  get epoch(): number {
    return this.team.rosters.at(-1)?.epoch ?? 0;
  }

  async save(changes: Partial<TeamRecord>): Promise<void> {
    const team = { ...this.team, ...changes };
    await this.deps.store.teams.save(team);
    this.team = team;
    this.deps.announce('teams', 'contacts', 'proposals', 'access');
  }

  keyOf(epoch: number): Uint8Array | undefined {
    const roster = this.team.rosters.find((each) => each.epoch === epoch);
    return roster && this.identity.unwrap(roster.key);
  }

  /** To all members, under the newest key. */
  async post(content: object): Promise<void> {
    const { epoch, team, identity, deps } = this;
    const key = this.keyOf(epoch);
    if (!key) throw new TeamError('This wallet does not have the team’s key.');
    const sealing = { key, signer: identity.signer, random: deps.host.random };
    await this.write(await writeMessage({ kind: 'post', team: team.id, epoch }, content, sealing));
  }

  async write(message: Uint8Array, author: MasterSigner = this.identity.signer): Promise<void> {
    this.#written.add(messageId(message));
    await (await this.#carrier()).write(author, message);
  }

  /** What is new in a mailbox and signed by its author. The rest is passed over, and not read again before the next launch. */
  async *read(author: string) {
    const fetched = this.#fetched(author);
    for await (const message of (await this.#carrier()).read(author, fetched)) {
      this.#stopped.throwIfAborted();
      if (isSignedBy(author, message.bytes)) yield message;
      else fetched.add(message.name);
    }
  }

  /** Stores what is new in a member's mailbox, and tells whether any of it is to be taken in. */
  async fetch(author: string): Promise<boolean> {
    const { store, host } = this.deps;
    const [teamId, receivedAt] = [this.team.id, host.clock.now()];
    const unstored: { name: string; bytes: Uint8Array | null }[] = [];
    let hasNews = false;
    const flush = async () => {
      const messages = unstored.splice(0).map((each) => ({ ...each, teamId, author, receivedAt }));
      if (messages.length > 0) await store.teamInbox.add(messages);
      for (const { name } of messages) this.#fetched(author).add(name);
    };
    for await (const { name, bytes } of this.read(author)) {
      const isOwn = this.#written.has(messageId(bytes));
      hasNews ||= !isOwn;
      if (unstored.push({ name, bytes: isOwn ? null : bytes }) >= STORED_AT_ONCE) await flush();
    }
    await flush();
    return hasNews;
  }

  async #carrier(): Promise<Carrier> {
    const { carrier } = this.team;
    if (carrier.kind === 'folder') return this.#folder(carrier.path);
    return new RelayCarrier(await this.deps.relays.sets.link(carrier.set, this.#stopped));
  }
}
