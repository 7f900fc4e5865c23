import { checkoutLabels, type Decision } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { ConflictCard } from '../../parts/merges/conflict.tsx';
import { ConflictList } from '../../parts/merges/conflict-list.tsx';
import { ShowMore } from '../../parts/widgets/lists.tsx';
import { useConfirm } from '../../parts/widgets/outdated.tsx';
import type { ShownDetails } from './review-panel.tsx';

export function ProposalConflicts({ details, isOutdated }: ShownDetails) {
  const ask = useConfirm();
  const { proposal, conflicts, decisions } = details;
  const { master, number, author, may, approvers, verdicts } = proposal;
  const [decide, isAuthor] = [useAction('decideProposal'), useUser().name === author];
  const labels = checkoutLabels(proposal.branch, isAuthor ? undefined : author);
  if (isOutdated || !may.includes('decide'))
    return (
      <ShowMore of={[...conflicts, ...decisions]} first={25}>
        {(each) => <ConflictCard key={each.id} master={master} conflict={each} labels={labels} />}
      </ShowMore>
    );
  const atStake = [
    ...approvers.map((name) => `the approval of ${name}`),
    ...verdicts.flatMap(({ test, passed }) => (passed ? `the pass of ${test}` : [])),
  ].join(' and ');
  const onDecide = async (taken: Decision[]) =>
    (!isAuthor || !atStake || ask(`Your decision drops ${atStake}. Decide even so?`)) &&
    decide.mutateAsync({ master, proposal: number, decisions: taken });
  return (
    <>
      {isAuthor ? (
        <p className="notice warning">
          A decision of yours makes a new revision, which drops {atStake || 'any approvals and test results'}. A
          decision by one who may approve keeps them.
        </p>
      ) : (
        <p className="notice info">
          You decide for {author}. The version will name you both. The approvals stay, unless more access then widens.
        </p>
      )}
      <ConflictList master={master} open={conflicts} decided={decisions} labels={labels} onDecide={onDecide} />
    </>
  );
}
