export const text = { type: 'string' } as const;
export const flag = { type: 'boolean' } as const;
export const list = { type: 'string', multiple: true } as const;

export const CHAIN_OPTIONS = { node: list, directory: list, 'directory-rid': text, rid: text, iid: text };

/** For reaching the running wallet. */
export const BRIDGE_OPTIONS = { timeout: text, name: text, url: text, 'token-file': text };

/** Lets `--node A B` and `--node A,B` stand for `--node A --node B`. */
export function repeatListOptions(args: string[]): string[] {
  let option: string | undefined;
  return args.flatMap((arg, i) => {
    const isFirstValue = option === args[i - 1];
    if (option && (isFirstValue || /^https?:\/\//i.test(arg))) {
      return arg
        .split(',')
        .flatMap((url) => [option ?? '', url])
        .slice(isFirstValue ? 1 : 0);
    }
    option = arg === '--node' || arg === '--directory' ? arg : undefined;
    return [arg];
  });
}

/** A space keeps a negative number from being read as an option. Whoever reads the value trims it. */
export function shieldNegatives(args: string[]): string[] {
  return args.map((arg) => (/^-\d/.test(arg) ? ` ${arg}` : arg));
}
