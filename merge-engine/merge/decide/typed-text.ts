/** Checks what a person types into a decision, as far as that takes no model. */
import { isDefined } from '../../collections.ts';
import { MASK } from '../../connections/password-patterns.ts';
import { MudError } from '../../errors.ts';
import { decimalCommaFault, type Fault, faultInTokens, faultInWords, lookalikeMessage } from '../../formula/faults.ts';
import { parse } from '../../formula/parse.ts';
import { tokensOf } from '../../formula/tokens.ts';
import { inferTypes } from '../../formula/types.ts';
import { checkedName } from '../../model/names.ts';

export type TextKind = 'formula' | 'sql' | 'number' | 'flag' | 'name' | 'text';

export function checkTypedText(kind: TextKind, text: string): void {
  if (/[^\t\n\r -\ufffd]/.test(text))
    throw new MudError('input/control-character', 'The value holds a control character.', 'Type it again without.');
  // A line of stars in a comment is longer than the mask.
  if (text.match(/\*+/g)?.includes(MASK))
    throw new MudError(
      'input/masked-value',
      `The value has ${MASK}, which stands for a masked password.`,
      'Type the password itself, or take a side.',
    );
  if (kind === 'name') checkedName(text);
  if (kind === 'flag' && !/^(true|false)$/.test(text))
    throw new MudError('input/not-a-flag', `"${text}" is not a truth value.`, 'Give true or false.', { text });
  if (kind === 'number' && !/^-?\d+(\.\d+)?$/.test(text)) {
    const cause = (lookalikeFaultIn(text) ?? decimalCommaFault(text))?.message;
    throw new MudError(
      'input/not-a-number',
      `"${text}" is not a number${cause ? `: ${cause}` : ''}.`,
      'Give digits only.',
      { text },
    );
  }
  const fault = kind === 'formula' ? faultInFormula(text) : kind === 'sql' ? lookalikeFaultIn(text) : undefined;
  if (fault)
    throw new MudError(
      'input/unreadable-formula',
      `The ${kind === 'sql' ? 'SQL' : kind} cannot be read: ${faultInWords(text, fault)}`,
      'Type it again.',
      { text },
    );
}

/** The first fault in a formula's text. In a call, a decimal comma shows only as an argument too many. */
function faultInFormula(text: string): Fault | undefined {
  const { tree, fault } = parse(text);
  const calls = tree
    ? inferTypes(tree, () => undefined).mismatches.filter(({ kind }) => kind === 'argument count')
    : [];
  return fault ?? calls.map(({ parts }) => decimalCommaFault(text, parts[0]?.[0])).find(isDefined);
}

/** The first lookalike character outside strings and comments. Backticks pass, since MySQL quotes names with them. */
function lookalikeFaultIn(text: string): Fault | undefined {
  return faultInTokens(
    tokensOf(text).filter((token) => token.kind === 'stray' && token.text !== '`' && lookalikeMessage(token.text)),
  );
}
