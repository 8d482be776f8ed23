/** A bean file in `.properties` syntax, parsed. It is plain JSON, and has no path. */
export interface PropertiesDocument {
  /** In file order, with repeated keys. */
  readonly entries: readonly PropertiesEntry[];
  /** These turn an offset into a line and a column. */
  readonly lineLengths: readonly number[];
}

/** Offsets are those of the decoded file, and ends are exclusive. */
export type PropertiesEntry = readonly [
  key: string,
  value: string,
  keyStart: number,
  keyEnd: number,
  valueStart: number,
  valueEnd: number,
];
