/** What a change does to the people who use the model. */

import {
  analysesTone,
  analysesVerdict,
  type Change,
  effectSections,
  effectsVerdict,
  type Finding,
  type Gain,
  gainNotice,
  isWithoutEffect,
  type Tense,
  type WithEffects,
  withoutBreaks,
} from '../../../browser.ts';
import { List } from '../widgets/lists.tsx';
import { FEW, Sections } from '../widgets/sections.tsx';
import { NoticeView, SentenceView } from '../widgets/sentences.tsx';
import { Findings } from './findings.tsx';
import { CatalogVerdict } from './saved-items.tsx';

interface ReportProps {
  of: Partial<WithEffects> & { gains?: Gain[] | undefined; findings?: Finding[]; changes: Change[] };
  tense: Tense;
}

/** A report's effects and findings. One that is stopped has only its findings and gains. */
export function EffectsAndFindings({ of: { effects, analyses, gains, findings = [], changes }, tense }: ReportProps) {
  return (
    <>
      {effects ? (
        changes.length > 0 && <EffectsView of={{ effects, analyses }} tense={tense} />
      ) : (
        <NoticeView of={gainNotice(gains, tense)} />
      )}
      <Findings findings={effects ? withoutBreaks(findings) : findings} />
    </>
  );
}

export function EffectsView({ of, tense }: { of: WithEffects; tense: Tense }) {
  return (
    <section className="box effects" aria-label="Effects">
      <Verdict of={of} />
      <Sections of={effectSections(of, tense)} />
    </section>
  );
}

/** The effects beside a button: their verdict, and all that is known of wider access. */
export function BriefEffects({
  of: { effects, analyses, gains },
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
  const access = effectSections({ effects }, 'planned').filter(({ isNeverCut }) => isNeverCut);
  return (
    <>
      <Verdict of={{ effects, analyses }} />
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

export function Verdict({ of: { effects, analyses } }: { of: WithEffects }) {
  return (
    <>
      <p className={`with-icon ${isWithoutEffect(effects) ? 'success' : 'warning'}`}>{effectsVerdict(effects)}</p>
      {analyses && (
        <CatalogVerdict tone={analysesTone(analyses)} catalog={analyses.catalog}>
          {analysesVerdict(analyses)}
        </CatalogVerdict>
      )}
    </>
  );
}
