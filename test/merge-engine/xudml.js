import { readFileSync } from 'node:fs';
import { fromXudml, planPatch } from '../../merge-engine/index.ts';

export const LIBRARY = readFileSync(new URL('../../fixtures/xudml/numeric-uids.xml', import.meta.url));
export const library = fromXudml(LIBRARY, 'library.xml');

/** The body starts on line 2. Names are written with ‹ and › for the quotes. */
export const xudmlOf = (body) => `<Repository>\n${body.replace(/[‹›]/g, '&quot;')}\n</Repository>`;

/** `xudml` is a whole file, as text or bytes. */
export const planOf = (base, xudml) => planPatch(base, Buffer.from(xudml), 'patch.xml');
export const withPatch = (base, xudml) => base.with(planOf(base, xudml).files);
