import { FORMULA_RULES } from './formula-rules.ts';
import { JOIN_RULES } from './join-rules.ts';
import { LEVEL_RULES } from './level-rules.ts';
import { LOGICAL_RULES } from './logical-rules.ts';
import { OTHER_RULES } from './other-rules.ts';
import type { CheckRule } from './rule.ts';
import { SOURCE_RULES } from './source-rules.ts';
import { STRUCTURE_RULES } from './structure-rules.ts';
import { VARIABLE_RULES } from './variable-rules.ts';

/** The rules of the consistency check. */
export const RULES: readonly CheckRule[] = [
  ...STRUCTURE_RULES,
  ...LOGICAL_RULES,
  ...LEVEL_RULES,
  ...JOIN_RULES,
  ...SOURCE_RULES,
  ...FORMULA_RULES,
  ...VARIABLE_RULES,
  ...OTHER_RULES,
];
