import type { ObjectRef } from '../../../merge-engine/index.ts';
import type { Result } from '../command.ts';
import type { ChangesFormat } from './changes.ts';
import { indented, lines, named } from './layout.ts';

export interface PatchOptions {
  format?: ChangesFormat | 'xudml';
  withPasswords?: boolean;
}

export function patchResult({ xudml, withoutPasswords }: { xudml: string; withoutPasswords: ObjectRef[] }): Result {
  const left = lines(
    'The patch leaves out the new passwords of these. To carry them, pass --with-passwords.',
    indented(lines(withoutPasswords.map(named))),
  );
  return {
    json: { xudml, withoutPasswords },
    text: xudml,
    isDocument: true,
    remark: withoutPasswords.length > 0 ? left : undefined,
  };
}
