/** Rules about variables, wherever they are read. */

import { isSystemVariable, MAY_MENTION, mentionOf, nameIn } from '../format/mentions.ts';
import { propertyLabel, propertyRule } from '../format/table.ts';
import { quoted } from '../formula/tokens.ts';
import { nodesOf } from '../formula/tree.ts';
import type { Fact } from '../model/fact.ts';
import { factsIn } from '../model/object.ts';
import { isSet, type Link, type Outline, targetsOf } from '../model/outline.ts';
import type { CheckContext, CheckRule } from './rule.ts';

/** One place where a fact reads a variable. `variable` is undefined if none has that name. */
interface VariableUse {
  link: Link;
  name: string;
  variable: Outline | undefined;
  asSession: boolean;
}

function variableUsesOf(outline: Outline, { model, formulas, resolve }: CheckContext): VariableUse[] {
  return outline.links.flatMap((link) => {
    const byName = (link.mentions ?? [])
      .filter((mention) => !isSystemVariable(mention))
      .map((mention) => ({
        link,
        name: nameIn(mention),
        variable: model.outline(resolve(mention) ?? ''),
        asSession: link.sessionMentions?.includes(mention) === true,
      }));
    const byId = (link.formulas ?? []).flatMap(({ text, operands }) => {
      const { tree } = MAY_MENTION.test(text) ? formulas.parse(text) : {};
      return (tree ? nodesOf(tree) : []).flatMap((node) => {
        if (node.kind !== 'variable' || node.name.kind !== 'operand') return [];
        const variable = model.outline(operands[node.name.place - 1] ?? '');
        return variable ? { link, name: variable.name, variable, asSession: node.scope !== undefined } : [];
      });
    });
    return [...byName, ...byId];
  });
}

function undeclaredRule(asSession: boolean, rule: Omit<CheckRule, 'find'>, mend: string): CheckRule {
  return {
    ...rule,
    readsText: true,
    find: (outline, context) =>
      variableUsesOf(outline, context).flatMap(({ link, name, variable, ...reading }) => {
        if (variable || reading.asSession !== asSession) return [];
        if (asSession && propertyRule(outline.type, link.property).translated) return [];
        return {
          message: `Its ${propertyLabel(outline.type, link.property)} reads the ${asSession ? 'session ' : ''}variable ${name}, which is not declared.`,
          mend,
          mark: `${name} ${link.formulas !== undefined}`,
          // Oracle's tools accept any name in text that is not a formula.
          ...(!link.formulas && { severity: 'warning' }),
        };
      }),
  };
}

export const VARIABLE_RULES: CheckRule[] = [
  undeclaredRule(false, { id: 'unknown-variable', severity: 'error' }, 'Declare the variable, or correct the name.'),
  undeclaredRule(
    true,
    { id: 'unknown-session-variable', code: '23006', severity: 'warning' },
    'Declare it, unless a row-wise init block or a request sets it.',
  ),
  {
    id: 'variable-scope',
    readsText: true,
    severity: 'warning',
    dependsOn: {},
    find: (outline, context) =>
      variableUsesOf(outline, context).flatMap(({ link, variable, asSession }) => {
        if (!variable || isSet(variable, '@isSessionVar') === asSession) return [];
        const reads = ({ targets, mentions }: Fact) =>
          targets.includes(variable.id) || mentions.includes(mentionOf(variable.name));
        const keys = factsIn(context.model.object(outline.id))
          .filter(reads)
          .map(({ key }) => key);
        return {
          message: `Its ${propertyLabel(outline.type, link.property)} reads the ${asSession ? 'repository' : 'session'} variable ${variable.name} ${asSession ? 'with' : 'without'} NQ_SESSION.`,
          mend: `Write VALUEOF(${asSession ? '' : 'NQ_SESSION.'}${quoted(variable.name)}).`,
          related: [variable.id],
          causes: [
            ...keys.map((key) => ({ id: outline.id, key })),
            { id: variable.id, key: '@isSessionVar' },
            ...targetsOf(variable, '@initBlockRef').map((id) => ({ id, key: '@isSessionVar' })),
          ],
        };
      }),
  },
  {
    id: 'init-block-scope',
    severity: 'warning',
    types: ['Variable'],
    dependsOn: {},
    find: (variable, { model, nameOf }) => {
      const block = model.outline(targetsOf(variable, '@initBlockRef')[0] ?? '');
      const isSession = isSet(variable, '@isSessionVar');
      if (!block || isSet(block, '@isSessionVar') === isSession) return [];
      return [
        {
          message: `It is a ${isSession ? 'session' : 'repository'} variable, but ${nameOf(block.id)} is a ${isSession ? 'repository' : 'session'} init block.`,
          mend: 'Set it in an init block of its own kind.',
          related: [block.id],
          causes: [block.id, ...targetsOf(block, 'RefVariables')].map((id) => ({ id, key: '@isSessionVar' })),
        },
      ];
    },
  },
];
