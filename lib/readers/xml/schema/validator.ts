/** What a validator says, at a line of the text that it was given. */
export interface Complaint {
  readonly message: string;
  readonly line: number | undefined;
  /** Present where it is about a schema, and not about the document. Empty if the validator does not say which. */
  readonly schema?: string;
}

/** Validates a document against `entry`, which is one of `schemas` and imports the others by name. */
export type Validator = (document: string, schemas: ReadonlyMap<string, string>, entry: string) => Promise<Complaint[]>;
