import { expect, test } from 'vitest';
import { formatPaymentLink, parsePaymentLink } from '../../shared/payment-link.ts';

const [chain, to, asset] = ['11', 'AB', '33'].map((byte) => byte.repeat(32));
const LINK = `latchkey:pay?chain=${chain}&to=${to}`;

test('a link holds the chain, the recipient and an exact amount', () => {
  const text = `${LINK}&asset=${asset}&amount=90071992547409931`;
  const link = { chain, to, asset, amount: 90071992547409931n };
  expect([formatPaymentLink(link), parsePaymentLink(text)]).toEqual([text, link]);
});

test('a link is read as browsers and Windows hand it over', () => {
  expect(parsePaymentLink(`LATCHKEY://pay/?to=${to.toLowerCase()}&chain=${chain}`)).toEqual({ chain, to });
});

test.for([
  ['latchkey:sign?tx=00', /does not begin/],
  [`latchkey:pay?chain=${chain}`, /“to” is missing/],
  [`latchkey:pay?chain=${chain}&to=`, /“to” is missing/],
  [`${LINK}&to=${asset}`, /“to” twice/],
  [`${LINK}&fee=1`, /does not know its “fee”/],
  [`${LINK}&amount=5`, /only one of/],
  [`${LINK}&asset=${asset}&amount=1.5`, /“amount” is missing or malformed/],
  [`${LINK}&asset=${asset}&amount=0`, /“amount”/],
  [LINK.repeat(100), /too long/],
])('bad link %# names its fault', ([text, fault]) => {
  expect(() => parsePaymentLink(text)).toThrow(fault);
});
