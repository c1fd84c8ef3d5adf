import { formatAmount } from '../../../shared/amount.ts';
import { assetText, symbolOf } from '../../../shared/assets.ts';
import type { Actor } from '../../../shared/contract/activity.ts';
import { shortId } from '../../../shared/ids.ts';
import { escapeHtml, visible } from '../../../shared/text.ts';
import { formatTime } from '../../../shared/time.ts';
import { plainAmount } from '../sheets/writing.ts';
import type { AssetStatement, Statement } from './statement.ts';

const STYLE = `
  @page {
    size: A4 landscape;
    margin: 14mm 14mm 16mm;
    @bottom-right { content: 'Page ' counter(page) ' of ' counter(pages); font: 8pt sans-serif; color: #566 }
  }
  body { margin: 0; font: 9pt/1.35 sans-serif; color: #162020; font-variant-numeric: tabular-nums }
  h1 { margin: 0 0 3mm; font-size: 17pt }
  h2 { margin: 7mm 0 1mm; font-size: 11pt; break-after: avoid }
  dl { display: grid; grid-template-columns: max-content 1fr; gap: 1mm 6mm; margin: 0 }
  dt, th, small, footer { color: #566 }
  dd { margin: 0 }
  code { font: 7pt monospace; color: #566 }
  code span { display: inline-block; width: 12ch }
  .entry { width: 120mm }
  small { display: block; font-size: 8pt }
  table { width: 100%; border-collapse: collapse }
  tr { break-inside: avoid }
  th, td { padding: 1.4mm 3mm 1.4mm 0; border-bottom: 0.2mm solid #ccd4d4; text-align: left; vertical-align: top }
  th { font-weight: normal; border-bottom-color: #162020 }
  .words { overflow-wrap: anywhere; overflow: hidden }
  .time { width: 1%; white-space: nowrap }
  .amount { padding: 1.4mm 0 1.4mm 5mm; text-align: right; white-space: nowrap }
  .total { font-weight: bold }
  .caveat { margin: 3mm 0 0; padding: 2mm 3mm; border: 0.3mm solid #a60; background: #fff6e5 }
  footer { margin-top: 6mm; font-size: 8pt; break-inside: avoid }
`;

interface Markup {
  markup: string;
}
type Part = Markup | string | false | null | Part[];

/** Whatever is put into it is text, unless it came out of it. */
function html(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return { markup: String.raw({ raw: fixed }, ...parts.map(written)) };
}

function written(part: Part): string {
  if (Array.isArray(part)) return part.map(written).join('');
  if (typeof part === 'string') return escapeHtml(visible(part));
  return part ? part.markup : '';
}

export function statementPage({
  account,
  chain,
  from,
  until,
  through,
  madeAt,
  assets,
  caveats,
}: Statement): string {
  const month = new Intl.DateTimeFormat('en-GB', { month: 'long', year: 'numeric' }).format(from);
  const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const isPractice = chain.network.kind === 'sandbox' || chain.network.kind === 'testnet';
  const notices = [
    ...(isPractice ? ['This is a test network. Its tokens have no value.'] : []),
    ...(madeAt < until
      ? [`${month} is not over. This statement ends on ${formatTime(Math.max(through, from))}.`]
      : []),
    ...caveats,
  ];
  return html`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <title>Statement for ${month}: ${account.name}</title>
    <style>${{ markup: STYLE }}</style>
    <h1>Statement for ${month}</h1>
    <dl>
      <dt>Account<dd><bdi>${account.name}</bdi> <code>${account.accountId}</code>
      <dt>Chain<dd><bdi>${chain.name}</bdi> on <bdi>${chain.network.name}</bdi> <code>${chain.rid}</code>
      <dt>Period<dd>${formatTime(from)} to ${formatTime(until)}, time zone ${zone}
    </dl>
    ${notices.map((notice) => html`<p class="caveat">${notice}</p>`)}
    <h2>Summary</h2>
    ${assets.length > 0 ? summary(assets) : html`<p>No tokens and no entries are recorded for this month.</p>`}
    ${assets.filter(({ entries }) => entries.length > 0).map(entryTable)}
    <footer>
      Made by Latchkey on ${formatTime(madeAt)} from the history that the chain’s nodes give. Balances leave out tokens that
      are staked or locked. Names and notes are this wallet’s own; ids, amounts and memos are the chain’s.
    </footer>`.markup;
}

function summary(assets: AssetStatement[]): Markup {
  const rows = assets.map((each) => {
    const { asset, opening, received, sent, closing } = each;
    return html`<tr>
      <td class="words"><bdi>${symbolOf(asset)}</bdi> · <bdi>${assetText(asset.name)}</bdi><small><code>${asset.id}</code></small></td>
      ${[opening, received, sent, closing].map(amountWriter(each))}
    </tr>`;
  });
  return html`<table>
    <thead><tr><th>Asset${headings('Opening balance', 'Received', 'Sent', 'Closing balance')}</thead>
    ${rows}
  </table>`;
}

function entryTable(statement: AssetStatement): Markup {
  const { asset, opening, received, sent, closing, entries } = statement;
  const cell = amountWriter(statement);
  const blank = html`<td></td>`;
  const rows = entries.map((entry) => {
    const { timestamp, title, note, memo, counterparty, txRid, direction, amount, balance, actor } = entry;
    return html`<tr>
      <td class="time">${formatTime(timestamp)}</td>
      <td class="words entry">
        <bdi>${title}</bdi>${note && html` · <bdi>${note}</bdi>`}
        ${memo && html`<small>Memo: <bdi>${memo}</bdi></small>`}
        ${counterparty && idLine('Account', counterparty.id)}${idLine('Transaction', txRid)}
      </td>
      <td class="words">${direction === 'out' && approvers(actor)}</td>
      ${direction === 'in' ? [cell(amount), blank] : [blank, cell(amount)]}${cell(balance)}
    </tr>`;
  });
  return html`<h2>Entries in <bdi>${symbolOf(asset)}</bdi></h2>
    <table>
      <thead><tr><th>Time<th>Entry<th>Approved by${headings('Received', 'Sent', 'Balance')}</thead>
      <tr class="total"><td colspan="5">Opening balance</td>${cell(opening)}</tr>
      ${rows}
      <tr class="total"><td colspan="3">Totals and closing balance</td>${[received, sent, closing].map(cell)}</tr>
    </table>`;
}

/** The keys that signed. A login, a stranger, or an own key that was used elsewhere is said to be so. */
function approvers(actor: Actor | null): Part {
  if (!actor) return 'not known';
  const { kind, text, signers } = actor;
  if (signers.length === 0) return text;
  return [
    signers.map(({ id, name }) => html`<div><bdi>${name}</bdi> <code>${shortId(id)}</code></div>`),
    ['login', 'own key', 'other key'].includes(kind) && html`<small>${text}</small>`,
  ];
}

function idLine(label: string, id: string): Markup {
  return html`<small><code><span>${label}</span>${id}</code></small>`;
}

function headings(...names: string[]): Markup[] {
  return names.map((name) => html`<th class="amount">${name}</th>`);
}

/** Nothing is rounded. Zeros are added, so that an asset's decimal points stand in one line. */
function amountWriter({ asset: { decimals }, opening, entries }: AssetStatement) {
  const placesIn = (amount: bigint) => plainAmount(amount, decimals).split('.')[1]?.length ?? 0;
  const amounts = [opening ?? 0n, ...entries.flatMap(({ amount, balance }) => [amount, balance ?? 0n])];
  const needed = Math.max(...amounts.map(placesIn));
  // In much of Europe, 250.000 reads as a quarter of a million.
  const places = needed === 3 ? 4 : needed;
  function padded(amount: bigint): string {
    const missing = places - placesIn(amount);
    return (
      formatAmount(amount, decimals) + (missing > 0 && missing === places ? '.' : '') + '0'.repeat(missing)
    );
  }
  return (amount: bigint | null) =>
    html`<td class="amount">${amount === null ? 'not known' : padded(amount)}</td>`;
}
