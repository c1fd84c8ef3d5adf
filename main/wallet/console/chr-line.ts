import type { CallKind } from '../../../shared/rell.ts';
import { type Command, splitCommands, UnreadableLineError, type Word } from './shell-words.ts';

const PROGRAM = /(?:^|[/\\])chr(?:\.bat|\.cmd|\.exe)?$/i;
const KINDS = new Map<string | undefined, CallKind>([
  ['tx', 'operation'],
  ['query', 'query'],
]);

/** What bash, PowerShell, zsh and cmd show before each further line of a command. `> out.json` is no such line. */
const PROMPT = /(?<=[\r\n])(?:>>?|d?quote>|More\?)(?: |$)(?!(?:\S+\.(?:json|txt|log|out)|\/dev\/null)\s*$)/gm;

const SHORT_OPTIONS = new Map([
  ['-a', '--await'],
  ['-nop', '--nop'],
  ['-brid', '--blockchain-rid'],
  ['-bc', '--blockchain'],
  ['-d', '--network'],
  ['-s', '--settings'],
  ['-cfg', '--config'],
  ['-f', '--output-format'],
]);

/** Why the wallet has no use for an option. Those that end in `=` take a value. */
const UNUSED = {
  'the chain is the one chosen here':
    '--api-url= --cid= --network= --blockchain= --settings= --config= --local --mainnet --testnet',
  "no key file is read, so choose among the wallet's keys": '--secret= --key-id=',
  'the wallet follows every transaction to its end': '--await --no-await',
  'the wallet adds a nop and a deadline of its own': '--nop --timeb-at= --timeb-after=',
  'the Console builds no ICCF proof': '--iccf-source= --source-api-url= --iccf-force-intra-network',
  'the answer is shown as a tree': '--output-format=',
};
const USED =
  '--blockchain-rid= --ft-auth --ft-account-id= --evm-auth= --ft-register-account --iccf-tx= --iccf-arg-pos=';

const OPTIONS = new Map(
  [...Object.entries(UNUSED), [null, USED] as const].flatMap(([unusedSince, names]) =>
    names.split(' ').map((name) => [name.replace('=', ''), { unusedSince, takesValue: name.endsWith('=') }]),
  ),
);

export interface ChrLine {
  kind: CallKind;
  name: string;
  args: string[];
  /** Those that the wallet has a use for, by their long names. */
  options: Map<string, string>;
  /** These quote no option's value and no other command, since either may hold a secret. */
  ignored: string[];
}

/** The first `chr tx` or `chr query` in some text. */
export function readChrLine(text: string): ChrLine {
  const secondLine = /\bchr\S{0,5}\s+(?:tx|query)\b.*(\r?\n.*)/i.exec(text)?.[1] ?? '';
  const hasPrompts = secondLine.search(PROMPT) !== -1;
  const commands = withInner(splitCommands(hasPrompts ? text.replace(PROMPT, '') : text));
  for (const words of commands) {
    const isProgram = ({ text, written }: Word) => PROGRAM.test(text) || PROGRAM.test(written);
    const start = words.findIndex((word, i) => isProgram(word) && KINDS.has(words[i + 1]?.text));
    const kind = start === -1 ? undefined : KINDS.get(words[start + 1]?.text);
    if (!kind) continue;

    const { positionals, options, ignored } = sortWords(words.slice(start + 2));
    const [name, ...args] = positionals.map((word) => word.text);
    if (!name) throw new UnreadableLineError(`That line names no ${kind}.`);
    if (hasPrompts) ignored.push("The shell's prompt, such as “>”, at the start of its further lines.");
    if (positionals.some(({ expands }) => expands)) {
      ignored.push(
        'Shell variables and commands in the arguments: nothing was run, so they stand in the form as written.',
      );
    }
    if (
      commands.length > withInner([words]).length ||
      words.slice(0, start).some((word) => !/^[$%]$/.test(word.text))
    ) {
      ignored.push('What stands before or after this one chr command.');
    }
    return { kind, name, args, options, ignored };
  }
  throw new UnreadableLineError('That holds no command that begins with “chr tx” or “chr query”.');
}

/** Each command, and then those within its words. */
function withInner(commands: Command[]): Command[] {
  return commands.flatMap((words) => [words, ...words.flatMap(({ inner }) => inner.flatMap(withInner))]);
}

function sortWords(words: Word[]) {
  const positionals: Word[] = [];
  const options = new Map<string, string>();
  const unused = new Map<string, Set<string>>();
  const rest = words.values();
  for (const word of rest) {
    const [, written, attached] = /^(--?[a-z][\w-]*)(?:=(.*))?$/is.exec(word.text) ?? [];
    if (word.text === '--') for (const each of rest) positionals.push(each);
    else if (!written) positionals.push(word);
    else {
      const name = SHORT_OPTIONS.get(written) ?? written;
      const { unusedSince = 'the wallet does not know it, and took no value for it', takesValue } =
        OPTIONS.get(name) ?? {};
      const value = attached ?? (takesValue ? rest.next().value?.text : undefined) ?? '';
      if (unusedSince === null) options.set(name, value);
      else unused.set(unusedSince, (unused.get(unusedSince) ?? new Set<string>()).add(written));
    }
  }
  return {
    positionals,
    options,
    ignored: [...unused].map(([why, names]) => `${[...names].join(', ')}: ${why}.`),
  };
}
