/** Lays history out in lanes, one row a version. */
import { MAIN, type Version } from '../../../browser.ts';

/** A line on its way down to a parent, in the colour of a branch. */
interface ParentEdge {
  to: number;
  branch: string;
}

export interface Stroke {
  lane: number;
  branch: string;
}

export interface Row {
  version: Version;
  lane: number;
  /** The lines that go by, those that come from its children, and those that leave for its parents. */
  passing: Stroke[];
  arriving: Stroke[];
  leaving: Stroke[];
}

/** The graph's rows, for versions given newest first, so children precede parents. Only `main` uses the first lane. */
export function layOut(versions: Version[], headOfMain: number): Row[] {
  const branchOf = new Map(versions.map(({ version, branch }) => [version, branch]));
  const lines: (ParentEdge | undefined)[] = [undefined];
  const freeLane = () => {
    const lane = lines.indexOf(undefined, 1);
    return lane === -1 ? lines.length : lane;
  };
  return versions.map((version) => {
    const strokes = lines.flatMap((line, lane) => (line ? [{ lane, ...line }] : []));
    const arriving = strokes.filter(({ to }) => to === version.version);
    const passing = strokes.filter(({ to }) => to !== version.version);
    const isOnMain = version.version === headOfMain || arriving[0]?.lane === 0;
    const own = arriving.find(({ branch }) => branch === version.branch) ?? arriving[0];
    const lane = isOnMain ? 0 : (own?.lane ?? freeLane());
    for (const each of arriving) lines[each.lane] = undefined;
    const leaving = version.parents.map((to, index) => {
      const branch = index === 0 ? version.branch : (branchOf.get(to) ?? version.merges ?? MAIN);
      const joined = index > 0 ? passing.find((line) => line.to === to && line.branch === branch) : undefined;
      const next = index === 0 ? lane : (joined?.lane ?? freeLane());
      lines[next] = { to, branch };
      return { lane: next, branch };
    });
    return { version, lane, passing, arriving, leaving };
  });
}
