/** Git's objects, as bytes. See gitformat-pack(5), and "Git Objects" in Pro Git. */
import { createHash } from 'node:crypto';

export interface NewObject {
  type: 'commit' | 'tree' | 'blob';
  id: string;
  bytes: Uint8Array;
}

export interface CommitHeader {
  parents: string[];
  author: string;
  time: string;
  message: string;
}

export function objectOf(type: NewObject['type'], bytes: Uint8Array): NewObject {
  return { type, id: createHash('sha1').update(`${type} ${bytes.length}\0`).update(bytes).digest('hex'), bytes };
}

/** Who and when, and the message, in the forms that git takes. */
export function wordsOf({ author, time, message }: CommitHeader): { signature: string; text: string } {
  const seconds = Math.max(0, Math.floor(Date.parse(time) / 1000));
  if (Number.isNaN(seconds)) throw new Error(`${JSON.stringify(time)} cannot be the time of a commit`);
  return { signature: `${author.replace(/[<>\p{Cc}]/gu, '')} <> ${seconds} +0000`, text: `${message.trimEnd()}\n` };
}

export function commitOf(header: CommitHeader, tree: string): NewObject {
  const { signature, text } = wordsOf(header);
  const parents = header.parents.map((parent) => `parent ${parent}\n`).join('');
  return objectOf(
    'commit',
    Buffer.from(`tree ${tree}\n${parents}author ${signature}\ncommitter ${signature}\n\n${text}`),
  );
}
