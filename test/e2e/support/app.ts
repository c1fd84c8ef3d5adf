import { setTimeout as sleep } from 'node:timers/promises';
import { _electron, type ElectronApplication, expect, type Page } from '@playwright/test';
import { keychainService, keychainStore } from '../../../main/vault/keychain-store.ts';
import { findElectron } from '../../../scripts/setup/electron.js';
import { root } from '../../../scripts/setup/run.js';
import { MAIN_SCREENS } from '../../../shared/screens.ts';

const MAX_TAB_STOPS = 100;
/** The labels of fields, and the names in calls, under which a secret is given. */
const SECRET = /passphrase|password|^recovery phrase|^private key in hex|^(phrase|hex|next)$/i;
/** Anything shorter is refused as a secret, and might be found by chance. */
const SHORTEST_SECRET = 8;

/** The built app in one data folder. Things are found as a user finds them: by role and name. */
export class App {
  electron: ElectronApplication;
  page: Page;
  /** Uncaught errors, requests to a network, and console errors, which is also where the CSP complains. */
  readonly errors: string[] = [];
  /** Those that it was given, each with the name of its field. */
  readonly secrets = new Map<string, string>();
  isRunning = false;
  readonly home: string;
  readonly env: object;

  constructor(home, env = {}) {
    this.home = home;
    this.env = env;
  }

  async start() {
    const { path, flags } = findElectron();
    this.electron = await _electron.launch({
      executablePath: path,
      // A virtual display has no graphics card, and imitating one is most of what the app would compute.
      args: [root, '--disable-gpu', ...flags],
      env: { ...process.env, ...this.env, LATCHKEY_HOME: this.home },
      // Otherwise Playwright overrides the theme that main sets.
      colorScheme: null,
    });
    this.isRunning = true;
    this.electron.context().on('request', (request) => {
      if (!/^(app|data):/.test(request.url())) this.errors.push(`The window asked for ${request.url()}`);
    });
    this.page = await this.electron.firstWindow();
    this.page.setDefaultTimeout(60_000);
    this.page.on('pageerror', (error) => this.errors.push(error.message));
    this.page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
  }

  async quit() {
    this.isRunning = false;
    await this.electron.close();
  }

  async kill() {
    this.isRunning = false;
    const closed = this.electron.waitForEvent('close');
    process.kill(await this.inMain(() => process.pid), 'SIGKILL');
    await closed;
  }

  async restart() {
    await this.quit();
    await this.start();
  }

  get dialog() {
    return this.page.getByRole('dialog').filter({ has: this.page.getByRole('heading') });
  }

  /** The dialog if one is open, else the screen. */
  get front() {
    return this.page.getByRole('main').or(this.dialog).last();
  }

  get title() {
    return this.front.getByRole('heading').first();
  }

  get alert() {
    return this.front.getByRole('alert');
  }

  button(name) {
    return this.front.getByRole('button', { name, exact: true });
  }

  field(label) {
    return this.front.getByLabel(label, { exact: true });
  }

  region(name) {
    return this.page.getByRole('region', { name, exact: true });
  }

  account(name) {
    return this.page.getByRole('listitem', { name, exact: true });
  }

  /** A row of Home's portfolio. */
  asset(symbol) {
    return this.region(/^Assets on/).getByRole('listitem', { name: symbol, exact: true });
  }

  get activity() {
    return this.page.getByRole('list', { name: 'Activity' }).getByRole('listitem');
  }

  /** By the sidebar where every sidebar has the screen, and else by the search. */
  async go(screen) {
    if (MAIN_SCREENS.includes(screen))
      await this.activate(this.page.getByRole('navigation').getByRole('button', { name: screen }));
    else await this.#choose(await this.search(screen));
    await expect(this.title).toHaveText(screen);
  }

  /** Opens the search, and gives the result of that name. */
  async search(name) {
    await this.activate(this.page.getByRole('complementary').getByRole('button', { name: 'Search' }));
    await this.page.getByRole('combobox', { name: 'Search Latchkey' }).fill(name);
    return this.page.getByRole('option', { name }).first();
  }

  async press(name) {
    await this.activate(this.button(name));
  }

  /** With KEYBOARD=1, controls are reached by Tab and options by the arrow keys, in place of a click. */
  async activate(button) {
    if (!process.env.KEYBOARD) return button.click();
    await expect(button).toBeEnabled();
    await expect(async () => {
      await this.tabTo(button);
      await expect(button).toBeFocused({ timeout: 1000 });
    }).toPass({ timeout: 30_000 });
    await this.page.keyboard.press('Enter');
  }

  async #choose(option) {
    if (!process.env.KEYBOARD) return option.click();
    const isCurrent = (element) =>
      element === document.activeElement ||
      element.id === document.activeElement.getAttribute('aria-activedescendant');
    for (const key of ['ArrowDown', 'ArrowUp'].flatMap((key) => Array(20).fill(key))) {
      if (await option.evaluate(isCurrent)) return this.page.keyboard.press('Enter');
      await this.page.keyboard.press(key);
    }
    throw new Error(`The arrow keys do not reach ${option}.`);
  }

  /** Fills fields by their labels, then presses a button. */
  async submit(fields, button) {
    this.#noteSecrets(fields);
    for (const [label, text] of Object.entries(fields)) await this.field(label).fill(text);
    await this.press(button);
  }

  /** Opens a menu or a list with one button, and picks from it. */
  async pick(button, item) {
    await this.press(button);
    await this.#choose(
      this.page.getByRole('menuitem', { name: item }).or(this.page.getByRole('option', { name: item })),
    );
    await expect(this.page.getByRole('menu').or(this.page.getByRole('listbox'))).toBeHidden();
  }

  /** Flips a checkbox or a switch, or chooses a radio button. */
  async toggle(name) {
    const input = this.field(name).and(this.page.locator('input'));
    if (process.env.KEYBOARD) await this.tabTo(input);
    await input.press('Space');
  }

  /** Opens a row of a tree. */
  async openRow(name) {
    await this.activate(this.front.getByRole('row', { name, exact: true }));
  }

  /** A group of radio buttons and a tree are one stop each, within which the arrow keys move. */
  async tabTo(target) {
    const nextKey = (element) => {
      const focused = document.activeElement;
      if (element === focused) return null;
      if (!element.closest('[role=radiogroup], [role=treegrid]')?.contains(focused)) return 'Tab';
      return element.compareDocumentPosition(focused) & Node.DOCUMENT_POSITION_FOLLOWING
        ? 'ArrowUp'
        : 'ArrowDown';
    };
    for (let presses = 0; presses < MAX_TAB_STOPS; presses++) {
      const key = await target.evaluate(nextKey);
      if (!key) return;
      await this.page.keyboard.press(key);
    }
    throw new Error(`The keyboard does not reach ${target}.`);
  }

  async dismiss() {
    await this.page.keyboard.press('Escape');
    await expect(this.dialog).toBeHidden();
  }

  /** For what may be done again: the inspector can lose a busy process's answer, and the next too while it stays busy. */
  inMain(work, argument?, triesLeft = 4) {
    return this.electron.evaluate(work, argument).catch(async (error) => {
      if (triesLeft === 0 || !error.message.includes('promise was garbage collected')) throw error;
      await sleep(100);
      return this.inMain(work, argument, triesLeft - 1);
    });
  }

  /** The system's file dialogs cannot be driven, so they are told their answer. */
  async answerFileDialogs(path) {
    await this.inMain(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
    }, path);
  }

  async chooseFile(kind, path) {
    await this.answerFileDialogs(path);
    await this.press(`Choose a ${kind} file…`);
    await expect(this.front).not.toContainText('No file chosen');
  }

  clipboard() {
    return this.inMain(({ clipboard }) => clipboard.readText());
  }

  /** Calls main as the page does, for set-up that would take too many clicks. */
  async call(name, input = {}) {
    this.#noteSecrets(input);
    const reply = await this.page.evaluate(
      ([name, input]) => window.latchkey.call(name, input),
      [name, input],
    );
    if (!reply.ok) throw new Error(reply.failure.message);
    return reply.value;
  }

  #noteSecrets(given) {
    for (const [name, value] of Object.entries(given)) {
      if (SECRET.test(name) && value?.length >= SHORTEST_SECRET) this.secrets.set(value, name);
    }
  }
}

/** On macOS and Windows the keychain is the user's own, so a test must leave nothing in it. */
export async function emptyKeychain(home) {
  const keychain = keychainStore(keychainService(home, root));
  for (const name of (await keychain.readAll()).keys()) await keychain.delete(name);
}
