/** Finds what each pair of round brackets holds. The parser decides by this, and so never has to go back. */
import { SELECTS, SET_OPERATORS } from './words.ts';

export interface Bracket {
  /** What is between the brackets. A `list` is empty, or has a comma of its own. */
  holds: 'query' | 'list' | 'value';
  /** The number of tokens from the opening bracket to the closing one, if there is one. */
  length?: number;
}

export interface Brackets {
  /** The brackets by the places of the tokens that open them. */
  byPlace: Map<number, Bracket>;
  arePaired: boolean;
}

/** The brackets among a formula's symbols, found in one pass. */
export function bracketsIn(symbols: readonly string[]): Brackets {
  const byPlace = new Map<number, Bracket>();
  const open: { place: number; bracket: Bracket }[] = [];
  let arePaired = true;
  symbols.forEach((symbol, place) => {
    const [inner, next = ''] = [open.at(-1), symbols[place + 1]];
    if (symbol === '(') {
      const isQuery = SELECTS.includes(next) || (next === 'WITH' && symbols[place + 3] === 'AS');
      const bracket: Bracket = { holds: isQuery ? 'query' : next === ')' ? 'list' : 'value' };
      byPlace.set(place, bracket);
      open.push({ place, bracket });
    } else if (symbol === ',' && inner?.bracket.holds === 'value') {
      inner.bracket.holds = 'list';
    } else if (symbol === ')' && !inner) {
      arePaired = false;
    } else if (symbol === ')' && inner) {
      open.pop();
      inner.bracket.length = place - inner.place;
      // A query can begin with another in brackets, as in `((SELECT …) UNION (SELECT …))`.
      const outer = open.at(-1);
      const goesOn = [...SET_OPERATORS, 'ORDER', 'OFFSET', 'FETCH', ')'].includes(next);
      if (inner.bracket.holds === 'query' && outer?.place === inner.place - 1 && goesOn) outer.bracket.holds = 'query';
    }
  });
  return { byPlace, arePaired: arePaired && open.length === 0 };
}
