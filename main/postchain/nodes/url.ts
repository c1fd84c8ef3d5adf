import { visible } from '../../../shared/text.ts';
import { InvalidSettingError } from '../errors.ts';

/** The names of this computer, as `URL` spells them. */
const LOOPBACK = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::(1?|ffff:7f\w\w:\w+|ffff:0:0)\])$/;

/** A node's address in one form, without a final slash. With no scheme: HTTP on loopback, else HTTPS. */
export function toNodeUrl(text: string): string {
  const typed = text.trim();
  const hasScheme = typed.includes('://');
  const full = hasScheme ? typed : `https://${typed}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (url?.username || url?.password) {
    throw new InvalidSettingError("A node's address cannot hold a user name or a password.");
  }
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw new InvalidSettingError(
      `"${visible(typed)}" is not a node's address. Write it like https://node.example:7740.`,
    );
  }
  if (!hasScheme && isLoopback(full)) return toNodeUrl(`http://${typed}`);
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, '');
}

/** A remote node must not turn requests towards programs on this computer. */
export function mayLeadTo(node: string, url: string): boolean {
  return /^https?:/.test(url) && (isLoopback(node) || !isLoopback(url));
}

export function isLoopback(nodeUrl: string): boolean {
  return LOOPBACK.test(new URL(nodeUrl).hostname);
}

/** What to tell the user about a node that is reached unencrypted across a network. */
export function plainHttpWarning(nodeUrl: string): string | undefined {
  const node = toNodeUrl(nodeUrl);
  if (node.startsWith('https:') || isLoopback(node)) return undefined;
  return `${node} uses plain HTTP: anyone on the way can read your requests and forge its answers. Use https if the node offers it.`;
}
