import { precision } from './team.js';

/** Edits 24 descriptions, a precision and a formula. Those of two numbers conflict in all of them. */
export const manyEdits = (number) => (editor) => {
  for (const column of editor
    .all('LogicalColumn')
    .filter((each) => each.above.attributes.name.match(/Orders|Date|Customer|Product/))
    .slice(0, 24))
    editor.describe(column, `Text ${number}`);
  precision(70 + number)(editor);
  editor.derive('Fact - Orders.Margin', `${number} * [Fact - Orders.Revenue]`);
};
