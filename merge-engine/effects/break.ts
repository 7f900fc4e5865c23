import type { Finding } from '../check/check.ts';
import { layerOf, typeInWords } from '../format/table.ts';
import type { ObjectRef } from '../model/names.ts';

/** A name by which analyses no longer find a presentation object or a variable. */
export interface Break {
  /**
   * How the name was lost. `renamed` means without an alias of the old name, `unaliased` that an alias is gone, and
   * `unavailable` that a subject area's business model is switched off.
   */
  kind: 'deleted' | 'moved' | 'renamed' | 'unaliased' | 'unavailable';
  /** The object, under the name that no longer finds it. A container stands for its contents. */
  object: ObjectRef;
  /** The name of the object's subject area. That of a variable or an init block is empty. */
  subjectArea: string;
  /** The object's qualified name now. */
  newName?: string | undefined;
  /** The other object that the old name finds now. An analysis then still runs, and shows that one. */
  takenBy?: ObjectRef | undefined;
  /** The business model that is switched off. */
  businessModel?: ObjectRef | undefined;
}

/** A break as the warning that comes with a publish. */
export function breakFinding({ kind, object, newName, takenBy, businessModel }: Break): Finding {
  const hasAliases = layerOf(object.type) === 'presentation';
  const cause = {
    deleted: 'It is deleted',
    moved: `It is moved to ${newName}`,
    renamed: `It is renamed to ${newName}${hasAliases ? ', and keeps no alias' : ''}`,
    unaliased: `This alias of ${newName} is gone`,
    unavailable: `Its business model ${businessModel?.name} is switched off`,
  }[kind];
  const effect = takenBy ? `will show another ${typeInWords(takenBy.type)}, ${takenBy.name}` : 'will fail';
  const canAlias = hasAliases && !takenBy && (kind === 'renamed' || kind === 'unaliased');
  return {
    rule: 'breaks-analyses',
    severity: 'warning',
    object,
    message: `${cause}, so analyses that name it ${effect}.`,
    mend: canAlias
      ? 'To keep them working, give it the old name as an alias.'
      : 'Tell their authors before it is deployed.',
  };
}
