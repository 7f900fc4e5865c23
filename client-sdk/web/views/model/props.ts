/** The props that the parts of the model explorer share. */
import type { ObjectDetails } from '../../../browser.ts';

/** One version of one master. */
export interface MasterVersion {
  master: string;
  at: number;
}

export interface ObjectProps {
  where: MasterVersion;
  details: ObjectDetails;
}
