/** The class of an error, which decides its HTTP status and its exit code. */
export type ErrorKind = 'input' | 'not-found' | 'busy' | 'unauthenticated' | 'forbidden' | 'unreachable' | 'failed';

/** An error as JSON. A server older than codes sends no `code`, `plainHint` or `data`. */
export interface ErrorJson {
  kind: ErrorKind;
  code?: string | undefined;
  message: string;
  hint?: string | undefined;
  plainHint?: string | undefined;
  data?: Record<string, unknown> | undefined;
}

/** A value in an error's data. It is never an object, whose other fields, such as a password, would be sent along. */
type ErrorValue = string | number | boolean | null | undefined | readonly string[] | readonly number[];

/** A failure that a person can act on. Programs go by its `code` and `data`, and never by its words. */
export class MudError extends Error {
  override readonly name = 'MudError';
  readonly kind: ErrorKind;
  /** The error's stable name. docs/errors.md lists them. */
  readonly code: string;
  /** The next step. In an error from a server it names commands and flags, as released clients expect. */
  readonly hint: string | undefined;
  /** The next step in words that suit any front end: they name no command, flag or button. */
  readonly plainHint: string | undefined;
  readonly data: Record<string, unknown>;

  /** Makes an error. `cause` is the kind and the code, as in `busy/locked`. A kind alone is its own code. */
  constructor(
    cause: ErrorKind | `${ErrorKind}/${string}`,
    message: string,
    hint?: string,
    data: Record<string, ErrorValue> = {},
  ) {
    super(message);
    const [kind, code = kind] = cause.split('/') as [ErrorKind, string?];
    this.kind = kind;
    this.code = code;
    this.hint = hint;
    this.plainHint = hint;
    this.data = data;
  }

  toJSON(): ErrorJson {
    const { kind, code, message, hint, plainHint, data } = this;
    return { kind, code, message, hint, plainHint, data };
  }

  static from({ kind, code = kind, message, hint, plainHint = hint, data = {} }: ErrorJson): MudError {
    return Object.assign(new MudError(`${kind}/${code}`, message, hint), { plainHint, data });
  }
}
