import { z } from 'zod';

export const error = z
  .object({
    kind: z.enum(['input', 'not-found', 'busy', 'unauthenticated', 'forbidden', 'unreachable', 'failed']),
    code: z.string().optional().describe('The cause. See docs/errors.md. A server older than codes sends none.'),
    data: z.record(z.string(), z.unknown()).optional(),
    message: z.string(),
    hint: z.string().optional().describe('The next step with the `mud` command.'),
    plainHint: z.string().optional().describe('The next step, naming no command or flag.'),
  })
  .meta({ id: 'Error' });
