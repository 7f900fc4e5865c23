import { compareWithEffects } from '../effects/effects.ts';
import type { Repository } from '../model/repository.ts';
import { rewrittenAs } from './match.ts';

/** How a copy differs from what was deployed, and what that does to the people who use it. */
export function driftOf(copy: Repository, deployed: Repository, { equalize }: { equalize: boolean }) {
  const { files } = rewrittenAs(deployed, copy, { name: 'copy', equalize });
  return compareWithEffects({ from: deployed, to: deployed.with(files), paths: [...files.keys()] });
}
