import { Fault } from './malformed.ts';
import { isXmlText } from './text.ts';

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

export function withoutEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#(\d+);|#x([\da-fA-F]+);|(\w+);)?/g,
    (whole, decimal?: string, hex?: string, name?: string) => {
      const code = decimal ? Number(decimal) : Number.parseInt(hex ?? '', 16);
      const char = code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name ?? '');
      if (char !== undefined && isXmlText(char)) return char;
      throw new Fault(
        `"${whole}" is not a character that XML knows. Write "&" as "&amp;".`,
        text.split('\n')[0] || whole,
      );
    },
  );
}
