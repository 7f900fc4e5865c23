import { Link } from 'wouter';
import { counted, effectLabels, firstLine, MAIN, type ProposalInfo, stateOf, waitsForText } from '../../../browser.ts';
import { to } from '../../app/urls.ts';
import { capitalized } from '../../parts/changes/names.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Time } from '../../parts/widgets/time.tsx';

export function StateBadge({ proposal }: { proposal: ProposalInfo }) {
  const { text, tone = '' } = stateOf(proposal);
  return <span className={`badge state ${tone}`}>{capitalized(text)}</span>;
}

export function ProposalList({ label, proposals }: { label: string; proposals: ProposalInfo[] }) {
  return (
    <List className="box list" label={label} of={proposals}>
      {(proposal) => <Row key={proposal.number} proposal={proposal} />}
    </List>
  );
}

function Row({ proposal }: { proposal: ProposalInfo }) {
  const { master, number, message, author, branch, updated, projects, commentCount, waitsFor, standing } = proposal;
  const state = stateOf(proposal).text;
  const verdicts = proposal.verdicts.filter(({ test }) => state !== `failed ${test}`);
  return (
    <li className="row unbroken">
      <div className="grow">
        <Link className="title" href={to.proposal(master, number)}>
          {firstLine(message)}
        </Link>{' '}
        {waitsFor && <span className="muted aside">{waitsForText(proposal)}</span>}
        <span className="byline muted">
          <span>
            {author}
            {branch !== MAIN && `, to ${branch}`} · updated <Time of={updated} />
            {commentCount > 0 && ` · ${counted(commentCount, 'comment')}`}
          </span>
          <ProjectBadges projects={projects} />
          {standing?.effects &&
            effectLabels(standing.effects).map((label) => (
              <span key={label} className="badge warning">
                {capitalized(label)}
              </span>
            ))}
          {proposal.approvers.length > 0 && (
            <span className="badge success">Approved by {proposal.approvers.join(', ')}</span>
          )}
          {verdicts.map(({ test, passed }) => (
            <span key={test} className={`badge ${passed ? 'success' : 'danger'}`}>
              {passed ? 'Passed' : 'Failed'} {test}
            </span>
          ))}
        </span>
      </div>
      <StateBadge proposal={proposal} />
      <span className="number">#{number}</span>
    </li>
  );
}

export function ProjectBadges({ projects }: Pick<ProposalInfo, 'projects'>) {
  return (projects ?? ['Everything']).map((project) => (
    <span key={project} className="badge">
      {project}
    </span>
  ));
}
