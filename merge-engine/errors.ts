export type ErrorKind = 'input' | 'not-found' | 'busy' | 'unauthenticated' | 'forbidden' | 'unreachable' | 'failed';

/** A failure that a person can act on. It keeps its kind and hint across the wire. */
export class MudError extends Error {
  override readonly name = 'MudError';
  readonly kind: ErrorKind;
  /** The next step. */
  readonly hint: string | undefined;

  constructor(kind: ErrorKind, message: string, hint?: string) {
    super(message);
    this.kind = kind;
    this.hint = hint;
  }

  toJSON(): ErrorData {
    return { kind: this.kind, message: this.message, hint: this.hint };
  }

  static from({ kind, message, hint }: ErrorData): MudError {
    return new MudError(kind, message, hint);
  }
}

export interface ErrorData {
  kind: ErrorKind;
  message: string;
  hint?: string | undefined;
}
