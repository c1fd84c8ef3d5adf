import { parseArgs } from 'node:util';
import { STRATEGIES } from '../../main/postchain/settings.ts';
import { flag } from './options.ts';
import { jsonText, print } from './output.ts';
import { type Command, type ListedCommand, UsageError } from './usage.ts';

const help = `Usage: latchkey completions bash
       latchkey completions zsh
       latchkey completions fish

Prints a script with which that shell completes commands and options.

  bash  Add to ~/.bashrc:  source <(latchkey completions bash)
  zsh   Add to ~/.zshrc, after compinit:  source <(latchkey completions zsh)
  fish  Run once:  latchkey completions fish > ~/.config/fish/completions/latchkey.fish

  --json  Print the commands, with their subcommands and options, in place of a script`;

interface Completion {
  name: string;
  summary: string;
  subcommands: string[];
  options: string[];
}

const CHOICES = {
  network: 'mainnet testnet sandbox',
  format: 'csv json koinly',
  strategy: STRATEGIES.join(' '),
};

const SHELLS = new Map([
  ['bash', bash],
  ['zsh', zsh],
  ['fish', fish],
]);

/** What is completed is read from each command's help, so the two cannot differ. */
export function completionsOf(commands: Map<string, ListedCommand>): Command {
  async function describe([name, [summary, load]]: [string, ListedCommand]): Promise<Completion> {
    const text = (await load()).help;
    const all = (pattern: RegExp) => [...new Set(text.match(pattern))];
    const subcommands = all(new RegExp(`(?<=^(?:Usage:)? +latchkey ${name} )[a-z]+(?= [[(A-Z-]|$)`, 'gm'));
    return { name, summary, subcommands, options: [...all(/(?<![\w-])--[a-z][a-z-]*/g), '--help'] };
  }

  async function run(args: string[]): Promise<void> {
    const { values, positionals } = parseArgs({ args, options: { json: flag }, allowPositionals: true });
    const write = values.json ? jsonText : SHELLS.get(positionals.join(' '));
    if (!write) throw new UsageError('Name one shell: bash, zsh or fish.');
    await print(`${write(await Promise.all([...commands].map(describe)))}\n`);
  }
  return { help, run };
}

/** The arms of a `case` that set what can follow a command, and an option. bash and zsh read them alike. */
function cases(commands: Completion[], command: string, previous: string): string {
  return `  case ${command} in
${commands.map(({ name, subcommands, options }) => `    ${name}) offered='${options.join(' ')}' subcommands='${subcommands.join(' ')}' ;;`).join('\n')}
  esac
  case ${previous} in
${Object.entries(CHOICES)
  .map(([option, values]) => `    --${option}) choices='${values}' ;;`)
  .join('\n')}
  esac`;
}

function bash(commands: Completion[]): string {
  return `_latchkey() {
  local word=\${COMP_WORDS[COMP_CWORD]} offered='--help --version' subcommands= choices=
${cases(commands, `\${COMP_WORDS[1]}`, `\${COMP_WORDS[COMP_CWORD - 1]}`)}
  if [[ $word == -* ]]; then choices=$offered
  elif ((COMP_CWORD == 1)); then choices='${commands.map(({ name }) => name).join(' ')}'
  elif ((COMP_CWORD == 2)); then choices=$subcommands
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _latchkey latchkey`;
}

function zsh(commands: Completion[]): string {
  return `#compdef latchkey
_latchkey() {
  local offered='--help --version' subcommands= choices=
  local -a described=(${commands.map(({ name, summary }) => `'${name}:${summary}'`).join(' ')})
${cases(commands, '$words[2]', '$words[CURRENT-1]')}
  if [[ $PREFIX == -* ]]; then choices=$offered
  elif ((CURRENT == 2)); then _describe command described && return
  elif ((CURRENT == 3)); then choices=$subcommands
  fi
  compadd -- \${=choices} || _files
}
if [[ $funcstack[1] == _latchkey ]]; then _latchkey "$@"; else compdef _latchkey latchkey; fi`;
}

function fish(commands: Completion[]): string {
  const lines = commands.flatMap(({ name, summary, subcommands, options }) => {
    const after = `-n '__fish_seen_subcommand_from ${name}'`;
    const choicesOf = (option: string) => Object.entries(CHOICES).find(([each]) => each === option)?.[1];
    const words = subcommands.join(' ');
    return [
      `-n __fish_use_subcommand -f -a ${name} -d '${summary}'`,
      ...(words ? [`${after} -n 'not __fish_seen_subcommand_from ${words}' -f -a '${words}'`] : []),
      ...options
        .map((option) => option.slice('--'.length))
        .map((option) => `${after} -l ${option}${choicesOf(option) ? ` -x -a '${choicesOf(option)}'` : ''}`),
    ];
  });
  return lines.map((line) => `complete -c latchkey ${line}`).join('\n');
}
