/** What a change does to the people who use the model. */

import {
  type Change,
  type EffectSection,
  type Effects,
  effectSections,
  effectsVerdict,
  type Finding,
  type Gain,
  gainNotice,
  isWithoutEffect,
  type ListItem,
  listText,
  MOST_NAMES,
  type Tense,
  withCommas,
  withoutBreaks,
} from '../../../browser.ts';
import { Disclosure } from '../widgets/disclosure.tsx';
import { List } from '../widgets/lists.tsx';
import { NoticeView, SentenceView } from '../widgets/sentences.tsx';
import { Findings } from './findings.tsx';

/** The most items with which a section starts open, so that the changes begin on the first screen. */
const FEW = 3;

interface ReportProps {
  of: { effects?: Effects | undefined; gains?: Gain[] | undefined; findings?: Finding[]; changes: Change[] };
  tense: Tense;
}

/** A report's effects and findings. One that is stopped has only its findings and gains. */
export function EffectsAndFindings({ of: { effects, gains, findings = [], changes }, tense }: ReportProps) {
  return (
    <>
      {effects ? (
        changes.length > 0 && <EffectsView effects={effects} tense={tense} />
      ) : (
        <NoticeView of={gainNotice(gains, tense)} />
      )}
      <Findings findings={effects ? withoutBreaks(findings) : findings} />
    </>
  );
}

export function EffectsView({ effects, tense }: { effects: Effects; tense: Tense }) {
  return (
    <section className="box effects" aria-label="Effects">
      <Verdict effects={effects} />
      {effectSections(effects, tense).map((section) => (
        <Section key={section.title} {...section} />
      ))}
    </section>
  );
}

/** The effects beside a button: their verdict, and all that is known of wider access. */
export function BriefEffects({
  of: { effects, gains },
  unknown,
}: {
  of: ReportProps['of'];
  unknown: string | undefined;
}) {
  if (!effects)
    return (
      <>
        <p className="with-icon warning">{unknown ?? 'The server does not tell its effects.'}</p>
        <NoticeView of={gainNotice(gains, 'planned')} />
      </>
    );
  const access = effectSections(effects, 'planned').filter(({ isNeverCut }) => isNeverCut);
  return (
    <>
      <Verdict effects={effects} />
      {access.map(({ title, items }) => (
        <div key={title}>
          <b>{title}</b>
          <List label={title} className="aside" of={items} first={FEW}>
            {({ sentence }, index) => (
              <li key={index}>
                <SentenceView of={sentence} />
              </li>
            )}
          </List>
        </div>
      ))}
    </>
  );
}

export function Verdict({ effects }: { effects: Effects }) {
  return <p className={`with-icon ${isWithoutEffect(effects) ? 'success' : 'warning'}`}>{effectsVerdict(effects)}</p>;
}

function Section({ title, tone, items, isNeverCut }: EffectSection) {
  const summary = (
    <>
      <b>{title}</b> <span className={`badge ${tone}`}>{withCommas(items.length)}</span>
    </>
  );
  return (
    <Disclosure key={items.length} summary={summary} startsOpen={isNeverCut || items.length <= FEW}>
      <List label={title} of={items} first={isNeverCut ? undefined : 10}>
        {(item, index) => <Item key={index} {...item} />}
      </List>
    </Disclosure>
  );
}

function Item({ sentence, lists = [] }: ListItem) {
  return (
    <li>
      <SentenceView of={sentence} />
      {lists.map((list) => (
        <div key={list.lead} className="finding">
          {list.names.length > MOST_NAMES ? (
            <Disclosure summary={listText(list, MOST_NAMES)}>{list.names.slice(MOST_NAMES).join(', ')}</Disclosure>
          ) : (
            listText(list, MOST_NAMES)
          )}
        </div>
      ))}
    </li>
  );
}
