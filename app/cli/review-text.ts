import type { ChainReview } from '../../shared/commands.ts';
import { type Detail, type Effect, type Party, SEVERITIES } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';

export function effectLines({ sentence, details, chainWords, keys = [] }: Effect): string[] {
  const shown = (detail: Detail) =>
    detail.kind === 'party'
      ? partyText(detail.party)
      : detail.value + (detail.caption ? ` (${detail.caption})` : '');
  return [
    sentence,
    ...details.map((detail) => `  ${detail.label}: ${shown(detail)}`),
    ...(chainWords
      ? ["  The chain's description, not checked:", ...chainWords.split('\n').map((line) => `  > ${line}`)]
      : []),
    ...keys.flatMap(({ title, lines }) =>
      lines ? [`  ${title}:`, ...lines.map((line) => `  - ${line}`)] : [],
    ),
  ];
}

export function inParagraphs(paragraphs: string[][]): string {
  return paragraphs
    .flatMap((lines) => (lines.length > 0 ? [lines.map(visible).join('\n')] : []))
    .join('\n\n');
}

/** What the window shows before a signature. Each warning has the code that `--accept` takes. */
export function reviewText(review: ChainReview): string {
  const { effects, payments, balanceChanges = [], warnings, chain, signers, deadline } = review;
  const unlisted = payments ? payments.total - payments.items.length : 0;
  return inParagraphs([
    ...effects.map(effectLines),
    [
      ...(payments?.items.flatMap((item) =>
        effectLines({ ...item, sentence: `Row ${item.row}: ${item.sentence}` }),
      ) ?? []),
      ...(unlisted > 0 ? [`And ${unlisted} more.`] : []),
    ],
    [
      ...balanceChanges.map(
        ({ account, change, leaves }) =>
          `${account.name ?? account.id}: ${change}${leaves === null ? '' : `, which leaves ${leaves}`}`,
      ),
      `On: ${chain.name} of ${chain.network} (${chain.rid})`,
      ...signers.map((signer) => `Signer: ${partyText(signer)}`),
      `Deadline: ${deadline === null ? 'none' : formatTime(deadline)}`,
    ],
    warnings.map(({ severity, code, message }) => `${SEVERITIES[severity]} [${code}]: ${message}`),
  ]);
}

function partyText({ id, name }: Party): string {
  return name === null ? id : `${id} (${name})`;
}
