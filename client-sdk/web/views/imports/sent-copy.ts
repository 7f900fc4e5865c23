import { findRepositoryFiles, MudError } from '../../../browser.ts';
import { client } from '../../app/api.ts';
import type { chosenFiles } from '../../parts/widgets/files.tsx';

/** A chosen folder that has been sent to the server. */
export interface SentCopy {
  id: string;
  folder: string;
  /** Sends it again, once the server no longer has it. */
  resend(): Promise<unknown>;
}

export async function sendCopy(chosen: ReturnType<typeof chosenFiles>): Promise<SentCopy> {
  const files = await findRepositoryFiles(chosen);
  const send = () => client.upload('addCopy', {}, files);
  return { id: (await send()).copy, folder: chosen[0]?.path.split('/')[0] ?? '', resend: send };
}

/** Makes a request about some copies. Deciding can take longer than the server keeps them, so they may be sent again. */
export async function withCopies<T>(copies: SentCopy[], request: () => Promise<T>): Promise<T> {
  try {
    return await request();
  } catch (error) {
    if (!(error instanceof MudError && error.code === 'unknown-copy')) throw error;
    for (const copy of copies) await copy.resend();
    return request();
  }
}
