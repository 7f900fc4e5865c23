/** The names of variables that stop working in analyses. */
import { isDefined } from '../collections.ts';
import { FILLED_BY } from '../format/others.ts';
import { quoted } from '../formula/tokens.ts';
import { blockOf, mentionFor, resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import type { Break } from './break.ts';

/** The break that a change to a variable or an init block makes, if any. */
export function variableBreakOf(id: string, before: Model, after: Model): Break | undefined {
  return lostName(id, before, after) ?? lostInitBlock(id, before, after) ?? renamedInitBlock(id, before, after);
}

/** A variable has no aliases, and an analysis spells a session variable differently from a repository variable. */
function lostName(id: string, before: Model, after: Model): Break | undefined {
  const [was, now] = [before.outline(id), after.outline(id)];
  const mention = mentionFor(was);
  if (!was || mention === undefined) return undefined;
  const namesake = after.outline(resolverFor(after)(mention) ?? '');
  const found = namesake && isOfSession(namesake) === isOfSession(was) ? namesake : undefined;
  if (found && (found.id === id || !now)) return undefined;
  const spelled = (variable: Outline) => `${isOfSession(variable) ? 'NQ_SESSION.' : ''}${quoted(variable.name)}`;
  return {
    kind: now ? 'renamed' : 'deleted',
    object: { id, type: was.type, name: spelled(was) },
    subjectArea: '',
    newName: now && spelled(now),
    takenBy: found && refTo(found.id, after),
  };
}

/** An analysis may name a dynamic repository variable together with its init block, so both names must stay. */
function lostInitBlock(id: string, before: Model, after: Model): Break | undefined {
  const [was, now] = [before.outline(id), after.outline(id)];
  const [old, current] = [blockOf(before, id), blockOf(after, id)];
  const hasMoved =
    targetsOf(was, FILLED_BY).join() !== targetsOf(now, FILLED_BY).join() &&
    old?.toLowerCase() !== current?.toLowerCase();
  if (!was || !now || !mentionFor(was) || isOfSession(was) || old === undefined || !hasMoved) return undefined;
  const newName = [current, now.name].filter(isDefined).map(quoted).join('.');
  return {
    kind: 'moved',
    object: { id, type: was.type, name: `${quoted(old)}.${quoted(was.name)}` },
    subjectArea: '',
    newName,
  };
}

function renamedInitBlock(id: string, before: Model, after: Model): Break | undefined {
  const [was, now] = [before.outline(id), after.outline(id)];
  if (was?.type !== 'InitBlock' || !now || isOfSession(was) || was.name.toLowerCase() === now.name.toLowerCase())
    return undefined;
  return { kind: 'renamed', object: refTo(id, before), subjectArea: '', newName: refTo(id, after).name };
}

function isOfSession(outline: Outline): boolean {
  return isSet(outline, '@isSessionVar');
}
