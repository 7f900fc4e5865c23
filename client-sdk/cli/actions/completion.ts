import { MudError } from '../../../merge-engine/basics.ts';
import type { Invocation, ProgramSpec, Result } from '../command.ts';
import { completionScript, SHELLS } from '../completion.ts';

export async function completion(program: ProgramSpec, { args: [given = ''] }: Invocation): Promise<Result> {
  const shell = SHELLS.find((each) => each === given.toLowerCase());
  if (!shell)
    throw new MudError('input/bad-usage', `There is no completion for ${given}.`, `Name one of ${SHELLS.join(', ')}.`);
  const script = completionScript(program, shell);
  return { json: { script }, text: script, isDocument: true };
}
