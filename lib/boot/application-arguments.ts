/** The command line of an application, which is also a bean. An option is `--key=value` or `--key`, up to a lone `--`. */
export class ApplicationArguments {
  /** Each option with its values, of which `--key` alone adds none. */
  readonly options: ReadonlyMap<string, readonly string[]>;
  readonly nonOptionArgs: readonly string[];

  constructor(readonly sourceArgs: readonly string[]) {
    const end = sourceArgs.includes('--') ? sourceArgs.indexOf('--') : sourceArgs.length;
    const options = new Map<string, string[]>();
    const others: string[] = [];
    for (const argument of sourceArgs.slice(0, end)) {
      const [, key, value] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
      if (key === undefined) others.push(argument);
      else options.set(key, [...(options.get(key) ?? []), ...(value === undefined ? [] : [value])]);
    }
    this.options = options;
    this.nonOptionArgs = [...others, ...sourceArgs.slice(end + 1)];
  }
}
