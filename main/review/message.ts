import type { ChainRid } from '../../shared/ids.ts';
import type { Party, Review, Warning } from '../../shared/review.ts';
import { truncated } from '../../shared/text.ts';
import { isLoopback } from '../postchain/nodes/url.ts';

/** The first line of a sign-in (EIP-4361). It is looked for anywhere, since servers are lenient too. */
const SIGN_IN = /(?<!\S)(\S+)\s+wants\s+you\s+to\s+sign\s+in\s+with/gi;

const PLAIN: Warning = {
  code: 'plain-message',
  severity: 'caution',
  message:
    'The site chose this text. It cannot move tokens or change keys in the usual way, but a site or an app’s own code can take it as your agreement, so read it.',
};

const UNPROVEN: Warning = {
  code: 'unproven-text',
  severity: 'danger',
  message:
    'This signature lets the site do something for your account, and Latchkey could not work out what. The text below may leave things out, and Latchkey can neither follow the result nor notice a repeat.',
};

/** A text that no FT4 chain takes, as the site at `origin` asks for it. */
export function reviewPlainMessage(text: string, origin: string, signer: Party): Review {
  // A bare domain means HTTPS, and anyone on the way can pose as the same domain over HTTP.
  const { host, protocol } = new URL(origin);
  const site = protocol === 'https:' || isLoopback(origin) ? host : origin;
  const lines = [...text.matchAll(SIGN_IN)];
  const other = lines
    .map(([, domain = '']) => domain)
    .find((domain) => ![site, origin].includes(domain.toLowerCase()));
  if (other === undefined) {
    return lines[0]?.index === 0
      ? reviewOf(`Sign in to ${site}`, text, [], signer)
      : reviewOf('Sign a message', text, [PLAIN], signer);
  }
  const domain = truncated(other, 300);
  const message = `This signs you in to ${domain}, but it is ${site} that asks, which could then act as you there.`;
  return reviewOf(
    `Sign in to ${domain}`,
    text,
    [{ code: 'other-domain', severity: 'danger', message }],
    signer,
  );
}

/** FT4's text for an operation that the wallet could not find. */
export function reviewUnprovenText(text: string, chainRid: ChainRid, signer: Party): Review {
  return {
    ...reviewOf('Authorise an operation that could not be checked', text, [UNPROVEN], signer),
    chainRid,
  };
}

function reviewOf(sentence: string, message: string, warnings: Warning[], signer: Party): Review {
  return {
    chainRid: null,
    effects: [{ sentence, message, details: [] }],
    warnings,
    signers: [signer],
    deadline: null,
    operations: [],
  };
}
