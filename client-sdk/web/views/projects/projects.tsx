import { Link } from 'wouter';
import { counted } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useTitle } from '../../app/urls.ts';
import { List } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';

export function Projects({ master, branch }: { master: string; branch: string }) {
  useTitle(`Projects of ${master}`);
  return (
    <>
      <div className="row">
        <h1 className="grow">Projects</h1>
        {useIsAdministrator() && (
          <Link className="button primary" href={to.project(master)}>
            New project
          </Link>
        )}
      </div>
      <Loaded answer={useAnswer('listProjects', { master, branch })}>
        {({ projects }) => (
          <List
            className="box list"
            of={projects}
            empty={
              <Empty title="There is no project yet">
                A project names fact tables. A developer checks out all that they need, and no more.
              </Empty>
            }
          >
            {({ id, name, description, members, grants }) => (
              <li key={id}>
                <Link className="title" href={to.project(master, id)}>
                  {name}
                </Link>
                {description && <p>{description}</p>}
                <span className="byline muted">
                  {counted(members.facts?.length ?? 0, 'fact table')} ·{' '}
                  {counted(members.subjectAreas?.length ?? 0, 'subject area')} · granted to{' '}
                  {grants.join(', ') || 'nobody'}
                </span>
              </li>
            )}
          </List>
        )}
      </Loaded>
    </>
  );
}
