/** What a proposal would do to the people who use the model. */

import type { ReactNode } from 'react';
import { counted, type Gain, gainText, lossText, type ProposalDetails, unlistedNotice } from '../../../browser.ts';
import { FindingLines } from '../../parts/changes/findings.tsx';
import { ObjectName } from '../../parts/changes/names.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { List, ShowMore } from '../../parts/widgets/lists.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';

const keyOf = ({ who, right, object }: Gain) => `${who.id} ${right} ${object.id}`;

/** The effects of a proposal that merges cleanly. For other proposals the server has not worked them all out. */
export function Effects({ details }: { details: ProposalDetails }) {
  const { gains = [], losses, affected, findings, unlisted } = details;
  const breaks = findings.filter(({ rule }) => rule === 'breaks-analyses');
  const warnings = findings.filter((finding) => !breaks.includes(finding));
  const columnCount = new Set(affected.flatMap(({ columns }) => columns.map(({ id }) => id))).size;
  return (
    <dl className="box outcome" aria-label="Effects">
      <Effect
        title="Access"
        tone={gains.length + losses.length > 0 && 'warning'}
        otherwise="Nobody gains or loses any."
      >
        {gains.map((gain) => (
          <p key={keyOf(gain)}>
            <span className="badge warning">Wider</span> {gainText(gain, 'planned')}
          </p>
        ))}
        <CollapsedIfMany count={losses.length} summary={`${counted(losses.length, 'right')} lost`}>
          <ShowMore of={losses} first={10}>
            {(loss) => (
              <p key={keyOf(loss)}>
                <span className="badge info">Narrower</span> {lossText(loss)}
              </p>
            )}
          </ShowMore>
        </CollapsedIfMany>
      </Effect>
      <Effect title="Analyses" tone={breaks.length > 0 && 'warning'} otherwise="No name that they can use breaks.">
        <CollapsedIfMany
          count={breaks.length}
          summary={`${counted(breaks.length, 'name')} that analyses may use will break`}
        >
          <FindingLines findings={breaks} />
        </CollapsedIfMany>
      </Effect>
      <Effect
        title="Results"
        tone={affected.length > 0 && 'warning'}
        otherwise="No presentation column is calculated differently."
      >
        <CollapsedIfMany
          count={affected.length}
          summary={`${counted(columnCount, 'presentation column')} may give other results, through ${counted(affected.length, 'object')}`}
        >
          <ShowMore of={affected} first={10}>
            {(each) => <Affected key={each.cause.id} {...each} />}
          </ShowMore>
        </CollapsedIfMany>
      </Effect>
      <Effect title="Check" tone={warnings.length > 0 && 'warning'} otherwise="It finds nothing new.">
        <CollapsedIfMany count={warnings.length} summary={counted(warnings.length, 'warning')}>
          <FindingLines findings={warnings} />
        </CollapsedIfMany>
      </Effect>
      {unlisted.length > 0 && (
        <Effect title="Outside" tone="warning">
          <NoticeView of={unlistedNotice(unlisted)} first={3} />
        </Effect>
      )}
    </dl>
  );
}

interface EffectProps {
  title: string;
  /** The tone's CSS class, or false to show `otherwise` instead of the children. */
  tone: string | false;
  otherwise?: string;
  children: ReactNode;
}

function Effect({ title, tone, otherwise, children }: EffectProps) {
  return (
    <div>
      <dt className={`with-icon ${tone || 'success'}`}>{title}</dt>
      <dd>{tone ? children : <span className="muted">{otherwise}</span>}</dd>
    </div>
  );
}

/** Collapses more than two items, so that the changes begin on the first screen. Gains are never collapsed. */
function CollapsedIfMany({ count, summary, children }: { count: number; summary: string; children: ReactNode }) {
  return count > 2 ? <Disclosure summary={summary}>{children}</Disclosure> : children;
}

function Affected({ cause, properties, columns }: ProposalDetails['affected'][number]) {
  const summary = (
    <>
      {counted(columns.length, 'presentation column')} may give other results, through <ObjectName object={cause} />
      <span className="muted aside">: {properties.join(', ')}</span>
    </>
  );
  return (
    <Disclosure summary={summary}>
      <List className="lines" of={columns} first={10}>
        {(column) => (
          <li key={column.id}>
            <ObjectName object={column} />
          </li>
        )}
      </List>
    </Disclosure>
  );
}
