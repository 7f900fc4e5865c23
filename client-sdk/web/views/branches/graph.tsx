import { useInfiniteQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { type BranchInfo, firstLine, MAIN, unique, uniqueBy } from '../../../browser.ts';
import { client, useAnswer } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { TagBadges } from '../../parts/versions/versions.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { layOut, type Row, type Stroke } from './lanes.ts';

const [LANE, HEIGHT, COLOURS] = [18, 34, 5];

/** The CSS class of a branch's colour. `main` has its own, and the others take turns. */
export function colourOf(branch: string, names: string[]): string {
  return `lane-${branch === MAIN ? 0 : 1 + (Math.max(0, names.indexOf(branch) - 1) % COLOURS)}`;
}

/** The versions of all branches, newest first. */
export function VersionGraph({ master, branches }: { master: string; branches: BranchInfo[] }) {
  const answer = useInfiniteQuery({
    queryKey: ['versionGraph', master],
    queryFn: ({ pageParam: page }) => client.call('listVersions', { master, branches: 'all', page }),
    initialPageParam: 1,
    getNextPageParam: ({ more }, _, page) => (more ? page + 1 : undefined),
    select: ({ pages }) =>
      uniqueBy(
        pages.flatMap(({ versions }) => versions),
        ({ version }) => String(version),
      ),
  });
  return (
    <Loaded answer={answer}>
      {(versions) => {
        const rows = layOut(versions, branches[0]?.head.version ?? 0);
        const names = unique([...branches.map(({ name }) => name), ...versions.map(({ branch }) => branch)]);
        const lanes = rows.reduce((most, row) => Math.max(most, row.lane, ...row.leaving.map(({ lane }) => lane)), 0);
        return (
          <div className="box">
            <ol className="version-graph" aria-label="Versions of all branches">
              {rows.map((row) => (
                <li key={row.version.version}>
                  <LaneLines row={row} lanes={lanes + 1} names={names} />
                  <VersionLabel master={master} row={row} branches={branches} names={names} />
                </li>
              ))}
            </ol>
            {answer.hasNextPage && (
              <button
                type="button"
                className="more"
                disabled={answer.isFetching}
                onClick={() => answer.fetchNextPage()}
              >
                Show older versions
              </button>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}

function LaneLines({ row, lanes, names }: { row: Row; lanes: number; names: string[] }) {
  const { version, branch, parents } = row.version;
  const xOf = (lane: number) => (lane + 0.5) * LANE;
  const [x, middle] = [xOf(row.lane), HEIGHT / 2];
  const draw = (strokes: Stroke[], pathAt: (other: number) => string) =>
    strokes.map((each) => <path key={each.lane} className={colourOf(each.branch, names)} d={pathAt(xOf(each.lane))} />);
  const after = parents.length > 0 ? `, after ${parents.join(' and ')}` : '';
  return (
    <svg width={lanes * LANE} height={HEIGHT} role="img" aria-label={`Version ${version}, made on ${branch}${after}`}>
      {draw(row.passing, (other) => `M${other} 0V${HEIGHT}`)}
      {draw(row.arriving, (other) => `M${other} 0Q${other} ${middle} ${x} ${middle}`)}
      {draw(row.leaving, (other) => `M${x} ${middle}Q${other} ${middle} ${other} ${HEIGHT}`)}
      <circle className={`${colourOf(branch, names)}${parents.length > 1 ? ' hollow' : ''}`} cx={x} cy={middle} r={4} />
    </svg>
  );
}

function VersionLabel({
  master,
  row,
  branches,
  names,
}: {
  master: string;
  row: Row;
  branches: BranchInfo[];
  names: string[];
}) {
  const { version, branch, message, author, time, tags } = row.version;
  const environments = useAnswer('listEnvironments', { master }).data?.environments ?? [];
  const isThere = branches.some(({ name }) => name === branch);
  return (
    <>
      <Link className="title" href={to.version(master, version, isThere ? branch : MAIN)} title={firstLine(message)}>
        {firstLine(message)}
      </Link>
      {branches
        .filter(({ head }) => head.version === version)
        .map(({ name }) => (
          <span key={name} className={`badge head ${colourOf(name, names)}`}>
            {name}
          </span>
        ))}
      <TagBadges tags={tags} />
      {environments
        .filter(({ deployed }) => deployed?.version === version)
        .map(({ name }) => (
          <Link key={name} className="badge warning" href={to.environment(master, name)}>
            In {name}
          </Link>
        ))}
      <span className="muted grow">
        {author}, <Time of={time} />
      </span>
      <span className="number">v{version}</span>
    </>
  );
}
